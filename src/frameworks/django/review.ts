import { posix } from "node:path";
import { lineNumber } from "../../edits/lines.ts";
import { UserError } from "../../errors.ts";
import { locate, type Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { reviewBase } from "../python/base-path.ts";
import { knownText } from "../python/evaluate.ts";
import type { Review } from "../types.ts";
import { freshListIn, importRoot, partsOf, settingsFamily } from "./modules.ts";
import { settingOf } from "./settings.ts";

const NAME_SETTINGS = ["SITE_NAME", "SITE_TITLE", "WAGTAIL_SITE_NAME"];

export function reviewSettings(sources: Source[], entry: string, files: FileReader): Review {
  const family = settingsFamily(
    sources.map(({ path }) => path),
    entry,
  );
  // A list that the entry replaces matters only if other settings build on it too.
  const shared = family.slice(1).flatMap((path) => partsOf(files, path));
  const overridden = [entry, ...partsOf(files, entry).filter((path) => !shared.includes(path))];
  const replacing = sources
    .filter(({ path, code }) => family.includes(path) && !overridden.includes(path) && !code.includes("PwaMiddleware"))
    .flatMap(({ path, code }) => {
      const list = freshListIn(code);
      return list ? `${path}:${lineNumber(code, list.offset)}` : [];
    })
    .map((where) => ({
      message: "These settings have a MIDDLEWARE of their own, so the app will not work offline when they are used.",
      where,
      remedy: `Copy the PwaMiddleware line from ${entry} into it. That copy is yours, and \`remove\` will leave it.`,
    }));
  const prefix = settingOf(sources, entry, files, "FORCE_SCRIPT_NAME");
  const { base, warnings = [] } = prefix
    ? reviewBase(files, "FORCE_SCRIPT_NAME", prefix, prefix.module.path === entry)
    : {};
  const name = NAME_SETTINGS.map((each) => knownText(files, settingOf(sources, entry, files, each))).find(Boolean);
  return { name, base, warnings: [...replacing, ...warnings] };
}

/** At the top of the project our package is `pwa`, which is also the name that django-pwa is imported by. */
export function checkNoPwaApp(sources: Source[], entry: string, files: FileReader): void {
  const paths = sources.map(({ path }) => path);
  if (importRoot(paths, entry, files) !== posix.dirname(entry)) return;
  const where = locate(sources.slice(0, 1), /(?<=INSTALLED_APPS[^\])]*)["']pwa["']/);
  if (!where) return;
  throw new UserError("Python would import our pwa package in place of the installed app of that name.", {
    where,
    remedy: "Take that app out, since ours does its work, and run the command again.",
  });
}
