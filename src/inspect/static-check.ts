import { posix } from "node:path";
import type { StaticMount } from "../config/types.ts";
import type { Problem } from "../errors.ts";
import { isFolder, isInside } from "../files/reader.ts";
import { isTest } from "../files/source-text.ts";
import type { FileIndex } from "../files/types.ts";
import { isKnown } from "../frameworks/folders.ts";
import type { Template } from "../layouts/syntax/index.ts";
import { groupBy } from "../lists.ts";
import { servedFile } from "./served.ts";
import { impliedMount, usedUrls } from "./static-urls.ts";

const MAX_WARNINGS = 3;

const asJson = ({ dir, url }: StaticMount): string =>
  `{ "dir": ${JSON.stringify(dir)}, "url": ${JSON.stringify(url)} }`;

/** Whether a mount can go in the config. */
export const isUsable = ({ dir, url }: StaticMount): boolean => isKnown(url) && !isInside("..", dir);

export function unusableWarning(entry: string, { dir, url }: StaticMount): Problem {
  if (!isKnown(url)) {
    return {
      message: `The app serves ${dir} at a URL that is only known when it runs, so its files are not stored at install.`,
      where: entry,
      remedy: `Add ${asJson({ dir, url: "/its/url" })} to app.static in pwa.config.json.`,
    };
  }
  return {
    message: `The app serves ${dir} at ${url}. That is outside this folder, so its files are not stored at install.`,
    where: entry,
    remedy: "Run the command in a folder that holds both (--cwd), or list the files' URLs in cache.precache.",
  };
}

/** A build or the running app makes these. */
const MADE_LATER = /(?:^|\/)\.?(?:dist|build|out|uploads?|media|te?mp|cache|data|storage)(?:\/|$)/;

export const missingFolders = (root: string, entry: string, mounts: StaticMount[]): Problem[] =>
  mounts
    .filter(({ dir }) => !isFolder(root, dir) && !MADE_LATER.test(dir))
    .map(({ dir, url }) => ({
      message: `The app seems to serve ${dir} at ${url}, but there is no such folder.`,
      where: entry,
      remedy: "Unless a build makes it, correct app.static in pwa.config.json.",
    }));

/** Warns where the templates load a file of the project from a URL that the mounts do not explain. */
export function checkMounts(files: FileIndex, templates: Template[], mounts: StaticMount[], base: string): Problem[] {
  const used = usedUrls(templates, mounts, base);
  const unserved = used.filter(({ url }) => !servedFile(files.root, mounts, url));
  if (unserved.length === 0) return [];
  const confirmed = mounts.filter((mount) => used.some(({ url }) => servedFile(files.root, [mount], url)));
  const byName = groupBy(files.paths, (path) => (isTest(path) ? [] : [posix.basename(path)]));
  const problems = new Map<string, Problem>();
  for (const { url, where } of unserved) {
    const implied = impliedMount(byName.get(posix.basename(url)) ?? [], url);
    // A file that is missing from a folder that is otherwise right is one that a build makes, or a dead link.
    if (!implied || confirmed.some((mount) => mount.url === "/" || isInside(mount.url, url))) continue;
    if (problems.has(asJson(implied))) continue;
    problems.set(asJson(implied), {
      message: `This template loads ${url}, which none of the static folders that were found serves.`,
      where,
      remedy: `If the app serves it from ${implied.dir}, put ${asJson(implied)} in app.static in pwa.config.json.`,
    });
  }
  return [...problems.values()].slice(0, MAX_WARNINGS);
}
