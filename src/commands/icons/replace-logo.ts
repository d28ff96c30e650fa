import { editConfig, type Setting } from "../../config/edit.ts";
import { loadConfig, parseConfig } from "../../config/load.ts";
import { CONFIG_FILE, previewPath } from "../../config/paths.ts";
import type { Logo } from "../../icons/logo-file.ts";
import { planProject } from "../../plan/project.ts";
import { carryOut } from "../carry-out.ts";
import type { Context } from "../context.ts";
import { placeLogo } from "../logo-copies.ts";
import { handOver, iconProgress } from "../update-project.ts";
import type { IconsFlags } from "./flags.ts";

export async function replaceLogo(context: Context, logo: string, flags: IconsFlags): Promise<number> {
  const { root, output } = context;
  const { config, bytes } = loadConfig(root);
  const copies = new Map<string, Logo>();
  const project = { root, entry: config.app.entry };
  const values = {
    source: placeLogo(project, logo, "logo", copies),
    maskable: flags.maskable && placeLogo(project, flags.maskable, "maskable", copies),
    background: flags.background,
    splash: flags.splash,
  };
  const settings: Setting[] = Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({ path: ["icons", key], value }));
  const loaded = parseConfig(editConfig(bytes, settings));
  const plan = await planProject(root, { loaded, copies, preview: true, onProgress: iconProgress(context) });
  const overrides = {
    "manifest.icons": config.manifest.icons,
    "icons.maskable": !flags.maskable && config.icons.maskable,
  };
  for (const [key] of Object.entries(overrides).filter(([, value]) => value)) {
    const message = `${key} is set, so some icons do not come from this logo.`;
    plan.warnings.push({ message, where: CONFIG_FILE, remedy: "Delete that setting to use the logo everywhere." });
  }
  if (await carryOut(context, plan, flags)) {
    output.line(`\nSee how devices will crop it: ${previewPath(config.app)}`);
  }
  return handOver(context, plan);
}
