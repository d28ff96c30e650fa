import { readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { readableText } from "./encoding.ts";
import { MAX_SOURCE_BYTES } from "./limits.ts";
import type { FileReader } from "./types.ts";

export function statOf(root: string, path: string): ReturnType<typeof statSync> {
  try {
    return statSync(join(root, path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFolder = (root: string, path: string): boolean => statOf(root, path)?.isDirectory() === true;
export const isFile = (root: string, path: string): boolean => statOf(root, path)?.isFile() === true;

export function readSource(root: string, path: string): ReturnType<typeof readableText> | undefined {
  const stats = statOf(root, path);
  if (!stats?.isFile() || stats.size > MAX_SOURCE_BYTES) return undefined;
  try {
    return readableText(readFileSync(join(root, path)));
  } catch {
    return undefined;
  }
}

export function fileReader(root: string): FileReader {
  const texts = new Map<string, string | undefined>();
  return {
    root,
    read(path) {
      if (!texts.has(path)) texts.set(path, readSource(root, path)?.text);
      return texts.get(path);
    },
  };
}

/** The folders that hold a file, nearest first, ending with the project's own ("."). */
export function foldersAbove(path: string): string[] {
  const folder = posix.dirname(path);
  return folder === "." || folder === "/" ? ["."] : [folder, ...foldersAbove(folder)];
}

export const isInside = (folder: string, path: string): boolean =>
  folder === "." || path === folder || path.startsWith(`${folder}/`);

/** The files of these names in the folders above the entry, nearest first. */
export function filesAbove(files: FileReader, entry: string, names: string[]): { path: string; text: string }[] {
  const paths = foldersAbove(entry).flatMap((folder) => names.map((name) => posix.join(folder, name)));
  return paths.map((path) => ({ path, text: files.read(path) ?? "" })).filter(({ text }) => text);
}
