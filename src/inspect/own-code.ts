import { posix } from "node:path";
import { importGraph } from "../files/imports.ts";
import { foldersAbove } from "../files/reader.ts";
import { isTest, type Source, withoutComments } from "../files/source-text.ts";
import type { FileIndex } from "../files/types.ts";
import type { App } from "./entry.ts";

const BROWSER_FOLDER = /(^|\/)(public|static|assets|wwwroot|vendor|examples?|docs?)\//;

/** The app's server code, entry first: what the entry imports, and whatever else is not plainly someone else's. */
export function ownCode(files: FileIndex, { framework, entry, rivals }: App): Source[] {
  const imported = importGraph(files)([entry]);
  const home = new Set(foldersAbove(entry));
  const packages = files.paths.filter((path) => path.endsWith("/package.json"));
  const foreign = new Set([...packages, ...rivals].map((path) => posix.dirname(path)).filter((dir) => !home.has(dir)));
  const others = new Set(rivals);
  const loose = files.paths.filter(
    (path) =>
      !imported.has(path) &&
      !others.has(path) &&
      !isTest(path) &&
      !BROWSER_FOLDER.test(path) &&
      !foldersAbove(path).some((folder) => foreign.has(folder)),
  );
  return [...imported, ...loose]
    .filter((path) => framework.language.isSource(path) && !/(^|\/)pwa\//.test(path))
    .map((path) => ({ path, code: withoutComments(path, files.read(path) ?? "") }));
}
