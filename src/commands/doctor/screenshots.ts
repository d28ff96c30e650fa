import { posix } from "node:path";
import { editConfig, type Setting } from "../../config/edit.ts";
import { loadConfig, parseConfig } from "../../config/load.ts";
import { pwaDir } from "../../config/paths.ts";
import type { Config } from "../../config/types.ts";
import { underBase } from "../../config/urls.ts";
import type { Screenshot } from "../../doctor/browser/screenshots.ts";
import { isPersonal } from "../../doctor/offline/viewer.ts";
import type { SiteReport } from "../../doctor/site/index.ts";
import { UserError } from "../../errors.ts";
import { planProject } from "../../plan/project.ts";
import { carryOut } from "../carry-out.ts";
import type { Context, WriteFlags } from "../context.ts";
import { handOver, iconProgress } from "../update-project.ts";

const KEY = ["manifest", "screenshots"];

/** Under pwa/public, which the app serves at pwa/ to everyone, and which no visitor downloads ahead. */
const fileOf = ({ formFactor }: Screenshot): string => `screenshots/${formFactor}.png`;

/** Adds to the list, and leaves alone the entries that it has and their comments. */
function settingsFor({ app: { base }, manifest }: Config, screenshots: Screenshot[]): Setting[] {
  const entries = screenshots.map((screenshot) => ({
    src: `${base}pwa/${fileOf(screenshot)}`,
    sizes: screenshot.sizes,
    type: "image/png",
    form_factor: screenshot.formFactor,
  }));
  const listed = manifest.screenshots;
  if (!listed?.length) return [{ path: KEY, value: entries }];
  let end = listed.length;
  return entries.flatMap((entry): Setting[] => {
    const index = listed.findIndex(({ src }) => underBase(base, src) === entry.src);
    if (index < 0) return [{ path: [...KEY, end++], value: entry }];
    return listed[index]?.sizes === entry.sizes ? [] : [{ path: [...KEY, index, "sizes"], value: entry.sizes }];
  });
}

/** Returns the exit status. */
export async function saveScreenshots(context: Context, site: SiteReport, flags: WriteFlags): Promise<number> {
  const { root, output } = context;
  const { screenshots } = site;
  const shown = screenshots[0]?.load;
  if (!shown) {
    throw new UserError("No screenshots were saved, because Chromium could not show the page.", {
      remedy: "Mend the errors that doctor found, then run the command again.",
    });
  }
  const { config, bytes } = loadConfig(root);
  const folder = posix.join(pwaDir(config.app), "public");
  const copies = new Map(
    screenshots.map((each) => [posix.join(folder, fileOf(each)), { label: fileOf(each), bytes: each.png }]),
  );
  const loaded = parseConfig(editConfig(bytes, settingsFor(config, screenshots)));
  const plan = await planProject(root, { loaded, copies, onProgress: iconProgress(context) });

  const isPrivate = site.offline?.signedIn || screenshots.some(({ load }) => isPersonal(load.document));
  if (isPrivate) {
    plan.warnings.push({
      message: `The screenshots show ${shown.url} as a signed-in person sees it, and anyone will be able to download them.`,
      where: posix.join(folder, "screenshots"),
      remedy: "Use an account with made-up data, and look at both pictures before you commit them.",
    });
  } else if (shown.asksForPassword) {
    const remedy = "To show the app itself, give the URL of another page, or add --login.";
    plan.warnings.push({ message: "The screenshots show a form that asks for a password.", remedy });
  }
  output.heading(`Screenshots of ${shown.url}, for the install dialog`);
  const consent = isPrivate ? { question: "Save pictures of a signed-in page?", initial: false } : undefined;
  if (await carryOut(context, plan, flags, consent)) output.line("\nRestart or deploy the app to serve them.");
  return handOver(context, plan);
}
