import { posix } from "node:path";
import { groupBy } from "../lists.ts";

export const VIEW_FOLDER = /^_?(?:views?|templates?)$/i;

export const LIBRARY_FOLDER = /(?:^|\/)(?:libs?|plugins?|\w*editor|tinymce|swagger[^/]*)\//i;

export const withoutExtension = (path: string): string => path.replace(/\.[^./]+$/, "");

export const stem = (path: string): string => withoutExtension(posix.basename(path));

/** The folder that template names are counted from, if the path shows one. */
export function viewRoot(path: string): string | undefined {
  const folders = path.split("/").slice(0, -1);
  const index = folders.findIndex((folder) => VIEW_FOLDER.test(folder));
  return index < 0 ? undefined : folders.slice(0, index + 1).join("/");
}

export const cleanName = (name: string): string =>
  posix.normalize(name.replace(/\\+/g, "/")).replace(/^(?:\.{0,2}\/)+/, "");

/** Case is ignored, as it is on the disks where many apps are written. */
export const isPath = (path: string, wanted: string): boolean =>
  [path, withoutExtension(path)].some((spelling) => spelling.toLowerCase() === wanted.toLowerCase());

/** "a/b/c", "b/c" and "c". */
export const endingsOf = (path: string): string[] =>
  path.split("/").map((_, index, parts) => parts.slice(index).join("/"));

/** Finds the paths that end with a name, with or without its extension. */
export function indexByName(paths: string[]): (name: string) => string[] {
  const byEnding = groupBy(paths, (path) =>
    [path, withoutExtension(path)].flatMap((each) => endingsOf(each.toLowerCase())),
  );
  return (name) => byEnding.get(cleanName(name).toLowerCase()) ?? [];
}
