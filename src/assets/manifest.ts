import { posix } from "node:path";
import type { Lock } from "../config/lock.ts";
import { CONFIG_FILE, pwaDir } from "../config/paths.ts";
import type { Config } from "../config/types.ts";
import { underBase } from "../config/urls.ts";
import { UserError } from "../errors.ts";
import { type IconSpec, manifestIcons } from "../icons/list.ts";
import { withColors } from "./branding.ts";
import { ImageMeasurer, type ManifestImage } from "./manifest-images.ts";
import { mapManifestUrls } from "./manifest-urls.ts";
import { APP_ORIGIN } from "./static-file.ts";
import { iconsUrl } from "./tags.ts";
import type { Generated } from "./types.ts";

type Manifest = Config["manifest"];

/** Browsers silently drop a member whose URL is outside the scope. */
function checkScope(manifest: Manifest, base: string): void {
  const { scope = base, start_url, shortcuts = [], share_target } = manifest;
  const pathOf = (url: string): string => new URL(url, APP_ORIGIN + base).pathname;
  const members = [
    ["start_url", start_url],
    ["share_target.action", share_target?.action],
    ...shortcuts.map(({ url }, index) => [`shortcuts[${index}].url`, url]),
  ];
  for (const [key, url] of members) {
    if (url === undefined || pathOf(url).startsWith(pathOf(scope))) continue;
    throw new UserError(`manifest.${key} is "${url}", which is outside the scope "${scope}".`, {
      where: CONFIG_FILE,
      remedy: `Use a URL that starts with "${scope}", or widen manifest.scope.`,
    });
  }
}

export async function manifestFile(input: {
  root: string;
  config: Config;
  icons: IconSpec[];
  lock: Lock;
}): Promise<Generated & { images: Lock["images"] }> {
  const { root, config, icons, lock } = input;
  const { base } = config.app;
  const given = mapManifestUrls(withColors(config).manifest, (url) =>
    /^\/(?!\/)/.test(url) ? underBase(base, url) : url,
  );
  const ours = manifestIcons(icons, iconsUrl(config)).map((icon) => ({ ...icon }));
  const defaults = { id: base, start_url: given.scope ?? base, scope: base, display: "standalone" } as const;
  const manifest: Manifest = { ...{ name: given.name }, ...defaults, ...given };
  checkScope(manifest, base);

  const measurer = new ImageMeasurer(root, config.app, lock.images, ours);
  const complete = async (images: ManifestImage[] | undefined, key: string): Promise<void> => {
    for (const [index, image] of images?.entries() ?? []) {
      Object.assign(image, await measurer.complete(image, `manifest.${key}[${index}]`));
    }
  };
  await complete(manifest.icons, "icons");
  await complete(manifest.screenshots, "screenshots");
  for (const [index, shortcut] of manifest.shortcuts?.entries() ?? []) {
    await complete(shortcut.icons, `shortcuts[${index}].icons`);
  }
  manifest.icons ??= ours;

  const path = posix.join(pwaDir(config.app), "public/manifest.json");
  const content = `${JSON.stringify(manifest, null, 2)}\n`;
  return { files: [{ path, content }], warnings: measurer.warnings, images: measurer.measured };
}
