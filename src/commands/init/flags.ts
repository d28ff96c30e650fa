import type { Setting } from "../../config/edit.ts";
import * as field from "../../config/fields.ts";
import type { Config, FrameworkName } from "../../config/types.ts";
import { pathWithin } from "../../files/disk.ts";
import { checkFlags } from "../check-flags.ts";
import type { WriteFlags } from "../context.ts";
import { typedPath } from "../logo-copies.ts";

/** What `init` can be told, by a flag or at a prompt. */
export type Answers = {
  framework?: FrameworkName;
  entry?: string;
  layout?: string[];
  base?: string;
  name?: string;
  shortName?: string;
  logo?: string;
  themeColor?: string;
  backgroundColor?: string;
  wire?: boolean;
  cacheSignedIn?: boolean;
  outbox?: string[];
  collection?: string[];
  instant?: string[];
  push?: boolean;
};

export type InitFlags = Answers & WriteFlags & { cwd?: string; json?: boolean };

/** Checks the flags, and makes their paths project-relative. */
export function answersFrom(root: string, flags: InitFlags): Answers {
  const { dryRun, yes, force, cwd, json, wire, ...given } = flags;
  const relative = (typed: string): string => pathWithin(root, typedPath(root, typed)) ?? typed;
  const entry = given.entry && relative(given.entry);
  const layout = given.layout && [...new Set(given.layout.map(relative))];
  checkFlags({
    "--entry": [field.projectPath, entry],
    "--layout": [field.projectPath, layout],
    "--base": [field.basePath, given.base],
    "--name": [field.text, given.name],
    "--short-name": [field.text, given.shortName],
    "--logo": [field.text, given.logo],
    "--theme-color": [field.color, given.themeColor],
    "--background-color": [field.color, given.backgroundColor],
    "--outbox": [field.pattern, given.outbox],
    "--collection": [field.urlPath, given.collection],
    "--instant": [field.pattern, given.instant],
  });
  const base = given.base === undefined ? undefined : field.basePath.parse(given.base);
  return { ...given, entry, layout, base, wire: wire === false ? false : undefined };
}

/** The answers as config settings. Lists add to those in `existing`. `logo` is the path it has in the project. */
export function settingsFrom(answers: Answers, logo: string | undefined, existing?: Config): Setting[] {
  const { routes = [], collections = [] } = existing?.outbox ?? {};
  const newRoutes = [...new Set(answers.outbox)].filter((route) => !routes.includes(route));
  const newUrls = [...new Set(answers.collection)].filter((url) => !collections.some((known) => known.url === url));
  const instant = [...new Set([...(existing?.cache.instant ?? []), ...(answers.instant ?? [])])];
  const values = {
    "app.framework": answers.framework,
    "app.entry": answers.entry,
    "app.base": answers.base,
    "app.layouts": answers.layout,
    "app.wire": answers.wire,
    "manifest.name": answers.name,
    "manifest.short_name": answers.shortName,
    "manifest.theme_color": answers.themeColor,
    "manifest.background_color": answers.backgroundColor,
    "icons.source": logo,
    "cache.signedIn": answers.cacheSignedIn,
    "cache.instant": instant.length > (existing?.cache.instant.length ?? 0) ? instant : undefined,
    "outbox.routes": newRoutes.length > 0 ? [...routes, ...newRoutes] : undefined,
    "outbox.collections": newUrls.length > 0 ? [...collections, ...newUrls.map((url) => ({ url }))] : undefined,
    push: answers.push && !existing?.push ? {} : undefined,
  };
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({ path: key.split("."), value }));
}
