import { realpathSync } from "node:fs";
import { homedir } from "node:os";
import { extname, posix, resolve } from "node:path";
import { pwaDir } from "../config/paths.ts";
import { pathWithin } from "../files/disk.ts";
import { type Logo, readLogo } from "../icons/logo-file.ts";

/** A path as typed. No shell has expanded the ~ of one given at a prompt. */
export const typedPath = (root: string, typed: string): string =>
  resolve(root, typed.replaceAll("\\", "/").replace(/^~(?=\/)/, homedir));

/**
 * The path that the config gets for a logo. One from outside the project is added to `copies`, so that every
 * checkout can draw the icons.
 */
export function placeLogo(
  project: { root: string; entry: string },
  typed: string,
  name: "logo" | "maskable",
  copies: Map<string, Logo>,
): string {
  const absolute = typedPath(project.root, typed);
  const logo = readLogo(absolute, typed);
  const inside = pathWithin(realpathSync(project.root), realpathSync(absolute));
  // A generated icon would be redrawn from itself on every run.
  if (inside !== undefined && !inside.startsWith(`${pwaDir(project)}/public/`)) return inside;
  const path = posix.join(pwaDir(project), name + extname(absolute).toLowerCase());
  copies.set(path, logo);
  return path;
}
