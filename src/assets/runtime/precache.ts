import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import picomatch from "picomatch";
import { type Asset, assetsIn, type Folder, selectFiles } from "../../../templates/node/revisions.ts";
import { STATIC_CODE } from "../../config/names.ts";
import { CONFIG_FILE, pwaDir } from "../../config/paths.ts";
import type { Config } from "../../config/types.ts";
import { isFullUrl, underBase } from "../../config/urls.ts";
import type { Problem } from "../../errors.ts";
import { frameworks } from "../../frameworks/index.ts";
import { namedInTemplates } from "./named-files.ts";
import { NEVER, toUrl } from "./patterns.ts";

export interface Precache {
  /** What the server needs to make the same selection at run time. */
  folders: Folder[];
  /** For a framework that finds static files by itself: which to keep, by name or by URL under the base. */
  located: Pick<Folder, "include" | "exclude"> | undefined;
  /** What it would find now, by folder. */
  found: Map<Folder, Asset[]>;
  /** The release's files. */
  kept: Asset[];
  /** With `"used"`, the URLs that templates name. For `located` files, whose URLs are not known yet, their names. */
  named: string[] | undefined;
  /** URLs that are no file in a static folder. */
  extras: string[];
  warnings: Problem[];
}

const globsToRegExp = (globs: string[]): string =>
  globs.map((glob) => picomatch.makeRe(glob, { windows: false }).source).join("|") || NEVER;

const listedIn = ({ cache }: Config): string[] => (cache.precache === "used" ? [STATIC_CODE] : cache.precache);

const findsStaticFiles = ({ app }: Config): boolean => frameworks[app.framework].findsStaticFiles === true;

function namedUrls(root: string, config: Config, found: Map<Folder, Asset[]>): string[] {
  const names = namedInTemplates(root, config);
  const urls = [...found].flatMap(([folder, assets]) =>
    assets.map(({ url }) => url).filter((url) => names.has(url.slice(folder.url.length))),
  );
  return [...new Set([...urls, ...(findsStaticFiles(config) ? names : [])])].sort();
}

function describeFolder(config: Config, dir: string, mount: string): Folder {
  const url = underBase(config.app.base, mount).replace(/\/?$/, "/");
  const within = (entries: string[]): string[] =>
    entries.flatMap((entry) => {
      if (!entry.startsWith("/")) return isFullUrl(entry) ? [] : entry;
      const path = underBase(config.app.base, entry);
      return path.startsWith(url) && path !== url ? path.slice(url.length) : [];
    });
  const precache = listedIn(config);
  const { exclude } = config.cache;
  const negated = precache.filter((entry) => entry.startsWith("!")).map((entry) => entry.slice(1));
  const excludedPaths = within(exclude.filter((pattern) => pattern.startsWith("/"))).flatMap((pattern) => [
    pattern,
    pattern.replace(/\*$/, "*/**"),
  ]);
  // A static folder may be the whole project, our own code included.
  const ownCode = posix.relative(`/${dir}`, `/${pwaDir(config.app)}`);
  return {
    dir,
    url,
    include: globsToRegExp(within(precache.filter((entry) => !entry.startsWith("!")))),
    exclude: globsToRegExp([
      ...within(negated),
      ...excludedPaths,
      ...(ownCode.startsWith("..") ? [] : [`${ownCode}/**`]),
    ]),
  };
}

const kilobytes = (bytes: number): string => `${Math.ceil(bytes / 1000).toLocaleString("en")} kB`;

function overBudget(leftOut: Asset[], budget: number): Problem {
  const largest = leftOut.toReversed().slice(0, 5);
  const named = largest.map(({ url, size }) => `${url} (${kilobytes(size)})`).join(", ");
  const more = leftOut.length > largest.length ? ` and ${leftOut.length - largest.length} more` : "";
  return {
    message: `The precache is limited to ${kilobytes(budget)} and 300 files, which leaves out ${named}${more}.`,
    where: CONFIG_FILE,
    remedy: "They are still saved once a page uses them. To choose, narrow cache.precache or raise cache.budget.",
  };
}

/** Uses the generated server's own selection code, so what is reported here is what will happen. */
export function selectPrecache(root: string, config: Config): Precache {
  const { base, static: mounts } = config.app;
  const folders = mounts.map(({ dir, url }) => describeFolder(config, dir, url));
  const found = new Map(folders.map((folder) => [folder, assetsIn(root, folder) ?? []]));
  const named = config.cache.precache === "used" ? namedUrls(root, config, found) : undefined;
  const { atInstall, onUse, leftOut } = selectFiles([...found.values()].flat(), config.cache.budget, named);

  const isStaticFile = (path: string): boolean =>
    folders.some(
      ({ dir, url }) => path.startsWith(url) && path !== url && existsSync(join(root, dir, path.slice(url.length))),
    );
  const listed = listedIn(config).filter(
    (entry) =>
      isFullUrl(entry) || (entry.startsWith("/") && !/[*{]/.test(entry) && !isStaticFile(underBase(base, entry))),
  );
  const fallbacks = Object.values(config.fallbacks).filter((url) => url !== undefined);
  const extras = [...new Set([...listed, ...fallbacks].map((url) => toUrl(base, url)))];
  const { include, exclude } = describeFolder(config, ".", "/");
  return {
    folders,
    located: findsStaticFiles(config) ? { include, exclude } : undefined,
    found,
    kept: [...atInstall, ...onUse],
    named,
    extras,
    warnings: leftOut.length > 0 ? [overBudget(leftOut, config.cache.budget)] : [],
  };
}
