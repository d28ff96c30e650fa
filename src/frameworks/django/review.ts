import { locate, type Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { reviewBase } from "../python/base-path.ts";
import type { Review } from "../types.ts";
import { partsOf, SETS_MIDDLEWARE, settingsFamily } from "./modules.ts";
import { settingOf } from "./settings.ts";

export function reviewSettings(sources: Source[], entry: string, files: FileReader): Review {
  const family = settingsFamily(
    sources.map(({ path }) => path),
    entry,
  );
  const overridden = [entry, ...partsOf(files, entry)];
  const replacing = sources
    .filter(({ path, code }) => family.includes(path) && !overridden.includes(path) && !code.includes("PwaMiddleware"))
    .flatMap((source) => locate([source], SETS_MIDDLEWARE) ?? [])
    .map((where) => ({
      message: "These settings have a MIDDLEWARE of their own, so the app will not work offline when they are used.",
      where,
      remedy: `Copy the PwaMiddleware line from ${entry} into it.`,
    }));
  const prefix = settingOf(sources, entry, files, "FORCE_SCRIPT_NAME");
  const { base, warnings = [] } = prefix
    ? reviewBase(files, "FORCE_SCRIPT_NAME", prefix, prefix.module.path === entry)
    : {};
  return { base, warnings: [...replacing, ...warnings] };
}
