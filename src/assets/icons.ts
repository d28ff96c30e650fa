import { posix, resolve } from "node:path";
import { toHex } from "../config/colors.ts";
import type { Lock } from "../config/lock.ts";
import { previewPath, pwaDir } from "../config/paths.ts";
import type { Config } from "../config/types.ts";
import { readProjectFile } from "../files/disk.ts";
import { contentHash } from "../files/hash.ts";
import { ICONS_VERSION, type IconSpec, iconList, isVector } from "../icons/list.ts";
import { type Logo, readLogo } from "../icons/logo-file.ts";
import type { renderIcons } from "../icons/render.ts";
import type { Generated, GeneratedFile } from "./types.ts";

export type Drawing = Parameters<typeof renderIcons>[0];
export type Progress = Drawing["onProgress"];

export const hexOrUndefined = (css: string | undefined): string | undefined => css && toHex(css);

/** `copies` are logos that are not on disk yet, by the path they will have. */
export function drawingFor(root: string, { icons, manifest }: Config, copies: Map<string, Logo>): Drawing {
  const read = (path: string | undefined): Logo | undefined =>
    path === undefined ? undefined : (copies.get(path) ?? readLogo(resolve(root, path), path));
  return {
    logo: read(icons.source),
    maskable: read(icons.maskable),
    name: manifest.name,
    themeColor: hexOrUndefined(manifest.theme_color),
    background: hexOrUndefined(icons.background),
    splashBackground: hexOrUndefined(manifest.background_color),
    splash: icons.splash,
  };
}

export const iconsOf = ({ logo, splash }: Drawing): IconSpec[] =>
  iconList({ vector: !logo || isVector(logo.bytes), splash });

/** Two builds of sharp may encode one picture differently, so the inputs say whether icons are current. */
export function fingerprint({ logo, maskable, ...settings }: Drawing): string {
  const pictures = [logo, maskable].map((picture) => picture && contentHash(picture.bytes));
  return contentHash(JSON.stringify([ICONS_VERSION, pictures, settings]));
}

/**
 * Draws only if the inputs changed, a file is missing or edited, or the preview is asked for. Keeps every file that is
 * still right.
 */
export async function iconFiles(
  input: { root: string; config: Config; drawing: Drawing; lock: Lock; preview?: boolean },
  onProgress?: Progress,
): Promise<Generated> {
  const { root, config, drawing, lock } = input;
  const folder = pwaDir(config.app);
  const pathOf = (file: string): string => posix.join(folder, "public/icons", file);
  const paths = iconsOf(drawing).map((icon) => pathOf(icon.file));
  const contents = new Map<string, Buffer>();
  for (const path of lock.icons === fingerprint(drawing) ? paths : []) {
    const bytes = readProjectFile(root, path);
    if (bytes && contentHash(bytes) === lock.files[path]) contents.set(path, bytes);
  }
  const toFile = ([path, content]: [string, Buffer]): GeneratedFile => ({ path, content });
  if (contents.size === paths.length && !input.preview) return { files: [...contents].map(toFile), warnings: [] };

  const { renderIcons } = await import("../icons/render.ts");
  const drawn = await renderIcons({ ...drawing, onProgress });
  const fresh = drawn.files.map(({ file, content }): [string, Buffer] => [pathOf(file), content]);
  const preview: GeneratedFile = { path: previewPath(config.app), content: drawn.preview, kind: "local" };
  return { files: [...[...new Map([...fresh, ...contents])].map(toFile), preview], warnings: drawn.warnings };
}
