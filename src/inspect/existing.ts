import { posix } from "node:path";
import type { StaticMount } from "../config/types.ts";
import { isFullUrl } from "../config/urls.ts";
import type { Problem } from "../errors.ts";
import { asTable, asText, readJson, type Table } from "../files/node-package.ts";
import { isInside } from "../files/reader.ts";
import { escapeRegExp, isScript, isTest, locate, type Source, withoutComments } from "../files/source-text.ts";
import type { FileIndex } from "../files/types.ts";
import { isTemplate } from "../layouts/syntax/dialect.ts";
import { servedFile } from "./served.ts";

const REGISTERS_WORKER = /serviceWorker\s*\??\.\s*register\s*\(|new Workbox\(|\{%\s*progressive_web_app_meta\b/;

/** A template or script with its comments blanked. */
function browserSource(files: FileIndex, path: string): Source {
  const text = files.read(path) ?? "";
  if (!isTemplate(path)) return { path, code: withoutComments(path, text) };
  const comments = /<!--[\s\S]*?-->|\{#[\s\S]*?#\}|^[ \t]*\/\/.*/gm;
  return { path, code: text.replace(comments, (comment) => comment.replace(/[^\n]/g, " ")) };
}

/** The file behind a linked manifest: in a static folder, or the one that a route of that name must be sending. */
export function manifestFile(files: FileIndex, mounts: StaticMount[], url: string): string | undefined {
  const served = servedFile(files.root, mounts, url);
  if (served || isFullUrl(url)) return served;
  const name = posix.basename(url.replace(/[?#].*/, ""));
  const isWebManifest = (path: string): boolean => {
    const json = readJson(files, path);
    return !("manifest_version" in json) && ["icons", "start_url", "short_name", "display"].some((key) => key in json);
  };
  const namesakes = files.paths.filter((path) => posix.basename(path) === name && !isTest(path)).filter(isWebManifest);
  return namesakes.length === 1 ? namesakes[0] : undefined;
}

/** The URLs of a manifest's ordinary icons. */
export function manifestIconUrls(manifest: Table, manifestUrl: string): string[] {
  return [manifest.icons].flat().flatMap((icon) => {
    const src = asText(asTable(icon).src);
    if (!src || !/any/.test(asText(asTable(icon).purpose) ?? "any")) return [];
    return src.startsWith("/") || isFullUrl(src) ? src : posix.join(posix.dirname(manifestUrl), src);
  });
}

/** Where the app itself answers a URL: a route, or a file in a static folder. */
function answeredAt(root: string, sources: Source[], mounts: StaticMount[], url: string): string | undefined {
  const route = new RegExp(`(?:\\.(?:get|route|all|use|add_url_rule)\\(|url:)\\s*\\[?["'\`]${escapeRegExp(url)}["'\`]`);
  return locate(sources, route) ?? servedFile(root, mounts, url);
}

/** Where the app registers a service worker, or else serves one at our URL. */
export function findWorker(
  files: FileIndex,
  sources: Source[],
  mounts: StaticMount[],
  layouts: string[],
): string | undefined {
  const isServed = (path: string): boolean => isScript(path) && mounts.some(({ dir }) => isInside(dir, path));
  const pages = files.paths.filter(
    (path) => (isTemplate(path) || isServed(path)) && !isTest(path) && !/(^|\/)(docs?|vendor|libs?)\//.test(path),
  );
  const mentions = [...new Set([...layouts, ...pages])].filter((path) => REGISTERS_WORKER.test(files.read(path) ?? ""));
  const registered = locate(
    mentions.map((path) => browserSource(files, path)),
    REGISTERS_WORKER,
  );
  return registered ?? answeredAt(files.root, sources, mounts, "/sw.js");
}

/** Something at /manifest.json that is not the manifest we adopt, such as a bundler's. */
export function hiddenManifest(root: string, sources: Source[], mounts: StaticMount[]): Problem[] {
  const where = answeredAt(root, sources, mounts, "/manifest.json");
  if (!where) return [];
  const message = "The app already answers /manifest.json, and our manifest will answer in its place.";
  return [{ message, where, remedy: "If anything fetches that file over HTTP, give it another URL." }];
}
