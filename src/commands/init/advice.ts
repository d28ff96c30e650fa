import { CONFIG_FILE, LOCK_FILE, previewPath, pwaDir } from "../../config/paths.ts";
import type { Problem } from "../../errors.ts";
import type { SignIn, Writes } from "../../inspect/types.ts";
import type { ProjectPlan } from "../../plan/project.ts";
import { isHooksFile } from "../../plan/seeds.ts";
import type { Output } from "../terminal/output.ts";
import { commandLine, PROGRAM } from "../terminal/shell.ts";
import type { Prepared } from "./prepare.ts";

const KEEP_SIGNED_IN = `set cache.signedIn to "installed" in ${CONFIG_FILE}`;
/** More would make a command too long to read. */
const MAX_OFFERED = 8;

/** Settings that will not do what the user hopes in an app with this sign-in. */
export function signInWarnings({ config, changes }: ProjectPlan, signIn: SignIn): Problem[] {
  const warnings: Problem[] = [];
  if (config.outbox && signIn.kind === "unknown") {
    warnings.push({
      message: "The outbox must know who made each write, and this app's kind of sign-in was not recognised.",
      where: changes.find(({ path, kind }) => kind === "seed" && isHooksFile(path))?.path,
      remedy: "Fill in viewer() there, so that it returns the id of whoever is signed in.",
    });
  }
  if (config.outbox?.collections.length && signIn.kind !== "none" && !config.cache.signedIn) {
    warnings.push({
      message: "A signed-in person's list cannot be saved on the device, so it will not show offline.",
      where: CONFIG_FILE,
      remedy: `To allow it, ${KEEP_SIGNED_IN}.`,
    });
  }
  return warnings;
}

function signedInStep(kept: ProjectPlan["config"]["cache"]["signedIn"]): string | false {
  if (kept === "installed") {
    return "Install the app to read signed-in pages offline: they are kept only once it has been opened as an app.";
  }
  return !kept && `Signed-in pages are not kept for offline use. To keep them, ${KEEP_SIGNED_IN}.`;
}

function writesStep({ routes, collections }: Writes): string | false {
  const outbox = routes.slice(0, MAX_OFFERED);
  const collection = collections.slice(0, MAX_OFFERED);
  const more = routes.length + collections.length - outbox.length - collection.length;
  const words = [
    ...(outbox.length > 0 ? ["--outbox", ...outbox] : []),
    ...(collection.length > 0 ? ["--collection", ...collection] : []),
  ];
  const which = more > 0 ? ` (${more} more routes were found; add any you want)` : "";
  return (
    words.length > 0 && `To let people make changes offline, sent later${which}: ${commandLine(["init", ...words])}`
  );
}

export function showNextSteps(
  output: Output,
  { config }: ProjectPlan,
  { signIn, unasked }: Prepared,
  unfinished: boolean,
): void {
  const folder = pwaDir(config.app);
  const steps = [
    unfinished && "Make the changes named above. The app is not set up until you do.",
    `Start the app as usual and open it on localhost${config.app.base === "/" ? "" : `, under ${config.app.base}`}. The browser offers to install it.`,
    "Stop the server and reload, to see it work offline.",
    signIn.kind !== "none" && signedInStep(config.cache.signedIn),
    unasked !== undefined && !config.outbox && writesStep(unasked),
    config.icons.source
      ? `See how devices will crop the icon: ${previewPath(config.app)}`
      : `Replace the placeholder icon: ${PROGRAM} icons <logo>`,
    `Commit ${CONFIG_FILE}, ${LOCK_FILE} and ${folder}/.`,
    `After any change to the config: ${PROGRAM} generate`,
    "Production needs HTTPS: browsers run a service worker only there and on localhost.",
  ].filter((step) => step !== false);
  output.record({ next: steps });
  output.heading("Next");
  for (const [index, step] of steps.entries()) output.line(`  ${index + 1}. ${step}`);
}
