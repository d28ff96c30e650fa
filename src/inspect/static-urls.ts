// What the URLs in the templates show about the static folders.

import { posix } from "node:path";
import type { StaticMount } from "../config/types.ts";
import { isTest } from "../files/source-text.ts";
import type { FileIndex } from "../files/types.ts";
import { ASSET_FOLDER, isKnown, mountUrl, UNKNOWN } from "../frameworks/folders.ts";
import type { Route } from "../frameworks/types.ts";
import { urlOf } from "../layouts/facts.ts";
import { endingsOf } from "../layouts/names.ts";
import { resourcesOf } from "../layouts/resources.ts";
import { quoted } from "../layouts/syntax/directives.ts";
import type { Template } from "../layouts/syntax/index.ts";
import { servedFile } from "./served.ts";

/** The mount that would serve a URL from the project's file whose path ends most like it. */
export function impliedMount(candidates: string[], url: string): StaticMount | undefined {
  for (const ending of endingsOf(url.slice(1))) {
    const file = candidates.find((path) => path.endsWith(`/${ending}`));
    if (file) return { dir: file.slice(0, -ending.length - 1), url: url.slice(0, -ending.length - 1) || "/" };
  }
  return undefined;
}

/** The paths of the app's own styles and scripts. One with a computed start may lack a prefix, so it proves less. */
export function usedUrls(templates: Template[], mounts: StaticMount[], base: string): { url: string; where: string }[] {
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
    const route = view
      ? routes.find(({ name, handler }) => name === view && !/@\w+_required\b/.test(handler))
      : undefined;
    const url = route?.pattern.replace(/\*/g, () => values.shift() ?? "*");
    if (!url || servedFile(files.root, known, url)) return [];
    const namesakes = files.paths.filter((path) => path.endsWith(`/${posix.basename(url)}`) && !isTest(path));
    // Without its first segment, so that a folder with that segment's name is the one that is mounted.
    const [, first = "", rest = ""] = /^(\/[^/]*)(\/.*)/.exec(url) ?? [];
    const implied = impliedMount(namesakes, rest);
    return implied && ASSET_FOLDER.test(implied.dir) ? { dir: implied.dir, url: mountUrl(first, implied.url) } : [];
  });
}
