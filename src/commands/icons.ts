import { existsSync } from "node:fs";
import { join } from "node:path";
import { CONFIG_FILE } from "../config/paths.ts";
import type { Context } from "./context.ts";
import type { IconsFlags } from "./icons/flags.ts";

/** The rules take a while to load, so not when there is plainly nothing for them to refuse. */
async function check({ background, url, out }: IconsFlags): Promise<void> {
  if (background === undefined && url === undefined && out?.trim() !== "") return;
  const [{ checkFlags }, field] = await Promise.all([import("./check-flags.ts"), import("../config/fields.ts")]);
  checkFlags({ "--background": [field.color, background], "--url": [field.url, url], "--out": [field.text, out] });
}

export async function icons(context: Context, flags: IconsFlags, logo: string): Promise<number> {
  await check(flags);
  return flags.out === undefined && existsSync(join(context.root, CONFIG_FILE))
    ? (await import("./icons/replace-logo.ts")).replaceLogo(context, logo, flags)
    : (await import("./icons/icons-only.ts")).writeIconsOnly(context, logo, flags);
}
