import { existsSync } from "node:fs";
import { basename, dirname, extname, posix } from "node:path";
import { escapeAttribute } from "entities/escape";
import { type Drawing, hexOrUndefined, iconsOf } from "../../assets/icons.ts";
import { PREVIEW_FILE } from "../../config/paths.ts";
import type { HeadTag } from "../../edits/types.ts";
import { pathWithin, writableLocation } from "../../files/disk.ts";
import { iconTags, manifestIcons } from "../../icons/list.ts";
import { type Logo, readLogo } from "../../icons/logo-file.ts";
import { compareGenerated } from "../../plan/compare.ts";
import { carryOut } from "../carry-out.ts";
import type { Context } from "../context.ts";
import { typedPath } from "../logo-copies.ts";
import { iconProgress } from "../update-project.ts";
import type { IconsFlags } from "./flags.ts";

function tagText({ name, attributes }: HeadTag): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === true ? key : `${key}="${escapeAttribute(value)}"`,
  );
  return `<${name} ${pairs.join(" ")}>`;
}

const nearestFolder = (path: string): string => (existsSync(path) ? path : nearestFolder(dirname(path)));

export async function writeIconsOnly(context: Context, logo: string, flags: IconsFlags): Promise<number> {
  const { output } = context;
  const read = (typed: string): Logo => readLogo(typedPath(context.root, typed), typed);
  const background = hexOrUndefined(flags.background);
  const drawing: Drawing = {
    logo: read(logo),
    maskable: flags.maskable === undefined ? undefined : read(flags.maskable),
    name: basename(logo, extname(logo)),
    background,
    splashBackground: background,
    splash: Boolean(flags.splash),
  };
  const { renderIcons } = await import("../../icons/render.ts");
  const drawn = await renderIcons({ ...drawing, onProgress: iconProgress(context) });

  // --out may name any folder; the writes are then confined to that one.
  const out = typedPath(context.root, flags.out ?? "icons");
  const root = pathWithin(context.root, out) === undefined ? nearestFolder(dirname(out)) : context.root;
  const folder = pathWithin(root, out) ?? "";
  const changes = [...drawn.files, { file: PREVIEW_FILE, content: drawn.preview }].map(({ file, content }) =>
    compareGenerated(root, { path: posix.join(folder, file), content }, undefined),
  );
  for (const { path } of changes) writableLocation(root, path);
  await carryOut(context, { root, changes, manual: [], warnings: drawn.warnings }, flags);

  const url = flags.url ?? `/${encodeURIComponent(basename(out))}`;
  const tags = iconTags(iconsOf(drawing), url).map(tagText);
  const entries = manifestIcons(iconsOf(drawing), url);
  output.record({ out, tags, icons: entries });
  output.heading("For the page's <head>");
  for (const tag of tags) output.line(tag);
  output.heading("For the manifest");
  output.line(`"icons": [\n${entries.map((entry) => `  ${JSON.stringify(entry)}`).join(",\n")}\n]`);
  output.line(`\nThese assume the folder is served at ${url}; --url changes that.`);
  output.line(`${PREVIEW_FILE} shows how devices will crop the icon. It is for you, so do not deploy it.`);
  return 0;
}
