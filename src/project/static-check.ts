import { posix } from "node:path";
import type { StaticMount } from "../config/types.ts";
import type { Problem } from "../errors.ts";
import { isKnown, mountUrl, UNKNOWN } from "../frameworks/folders.ts";
import type { Route } from "../frameworks/types.ts";
import { urlOf } from "../layouts/facts.ts";
import { groupBy } from "../layouts/group-by.ts";
import { endingsOf } from "../layouts/names.ts";
import { resourcesOf } from "../layouts/resources.ts";
import { quoted } from "../layouts/syntax/directives.ts";
import type { Template } from "../layouts/syntax/index.ts";
import { isFolder, isInside } from "./reader.ts";
import { servedFile } from "./served.ts";
import { isTest } from "./source-text.ts";
import type { FileIndex } from "./types.ts";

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

/** The mount that would serve a URL from the project's file whose path ends most like it. */
function impliedMount(candidates: string[], url: string): StaticMount | undefined {
  for (const ending of endingsOf(url.slice(1))) {
    const file = candidates.find((path) => path.endsWith(`/${ending}`));
    if (file) return { dir: file.slice(0, -ending.length - 1), url: url.slice(0, -ending.length - 1) || "/" };
  }
  return undefined;
}

/** The paths of the app's own styles and scripts. One with a computed start may lack a prefix, so it proves less. */
function usedUrls(templates: Template[], mounts: StaticMount[], base: string): { url: string; where: string }[] {
  return resourcesOf(templates).flatMap(({ url: written, file }) => {
    const url = (written.literal || mounts.length === 0 ? urlOf(written, mounts) : undefined)?.replace(/[?#].*/, "");
    if (!url || !/^\/[^/]/.test(url)) return [];
    return { url: url.startsWith(base) ? url.slice(base.length - 1) : url, where: file.path };
  });
}

/** A URL that starts with a setting, which is usually empty, is settled if the templates' own URLs bear that out. */
export function settleUrls(root: string, templates: Template[], mounts: StaticMount[]): StaticMount[] {
  const urls = usedUrls(templates, [], "/");
  return mounts.map((mount) => {
    const guess = { ...mount, url: mountUrl(mount.url.replace(`/${UNKNOWN}`, "/")) };
    return !isKnown(mount.url) && urls.some(({ url }) => servedFile(root, [guess], url)) ? guess : mount;
  });
}

const VIEW_URL = /url_for\(\s*["']([\w.]+)["']((?:\s*,\s*\w+\s*=\s*["'][^"']*["'])+)\s*\)/;

/** The folders behind views that the templates get styles and scripts from, however involved a view's own code is. */
export function viewedMounts(
  files: FileIndex,
  templates: Template[],
  routes: Route[],
  known: StaticMount[],
): StaticMount[] {
  return resourcesOf(templates).flatMap(({ url: written }) => {
    const [, view, given = ""] = VIEW_URL.exec(written.value) ?? [];
    const values = quoted(given);
    const url = view && routes.find(({ name }) => name === view)?.pattern.replace(/\*/g, () => values.shift() ?? "*");
    if (!url || servedFile(files.root, known, url)) return [];
    const namesakes = files.paths.filter((path) => path.endsWith(`/${posix.basename(url)}`) && !isTest(path));
    // Without its first segment, so that a folder with that segment's name is the one that is mounted.
    const [, first = "", rest = ""] = /^(\/[^/]*)(\/.*)/.exec(url) ?? [];
    const implied = impliedMount(namesakes, rest);
    return implied ? { dir: implied.dir, url: mountUrl(first, implied.url) } : [];
  });
}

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
