import type { Config } from "../config/types.ts";
import type { HeadTag } from "../edits/types.ts";
import { type IconSpec, iconTags } from "../icons/list.ts";
import { withColors } from "./branding.ts";

export const iconsUrl = (config: Config): string => `${config.app.base}pwa/icons`;

/** Everything a layout needs. Wiring leaves out those it already has. */
export function headTags(config: Config, icons: IconSpec[]): HeadTag[] {
  const { base } = config.app;
  return [
    // Without credentials, a proxy that checks cookies would refuse the manifest.
    { name: "link", attributes: { rel: "manifest", href: `${base}manifest.json`, crossorigin: "use-credentials" } },
    { name: "meta", attributes: { name: "theme-color", content: withColors(config).manifest.theme_color as string } },
    { name: "meta", attributes: { name: "viewport", content: "width=device-width, initial-scale=1" } },
    ...iconTags(icons, iconsUrl(config)),
    { name: "script", attributes: { src: `${base}pwa/register.js`, defer: true } },
  ];
}
