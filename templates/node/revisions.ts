import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** A static folder, and which of its files are precached. */
export interface Folder {
  dir: string;
  /** Ends with a slash. */
  url: string;
  /** Regular expressions over paths within the folder. */
  include: string;
  exclude: string;
}

export interface Asset {
  url: string;
  path: string;
  size: number;
  modified: number;
  /** Known without reading, for a file whose folder is not on this machine. */
  hash?: string;
}

const MAX_FILES = 300;
const hashes = new Map<string, { size: number; modified: number; hash: string }>();

export function digest(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 16);
}

/** For what others choose, and so could make collide. */
export function longDigest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}

export function hashOf(asset: Asset): string {
  if (asset.hash) return asset.hash;
  const known = hashes.get(asset.path);
  if (known && known.size === asset.size && known.modified === asset.modified) return known.hash;
  const hash = digest(readFileSync(asset.path));
  hashes.set(asset.path, { size: asset.size, modified: asset.modified, hash });
  return hash;
}

/** Undefined if the folder cannot be read. Hidden files, packages and linked folders are left out. */
export function listFiles(dir: string, prefix = ""): string[] | undefined {
  try {
    return readdirSync(join(dir, prefix), { withFileTypes: true }).flatMap((entry) => {
      if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
      return entry.isDirectory() ? (listFiles(dir, `${prefix}${entry.name}/`) ?? []) : [prefix + entry.name];
    });
  } catch {
    return undefined;
  }
}

export function assetAt(path: string, url: string): Asset[] {
  try {
    const stats = statSync(path);
    return stats.isFile() ? [{ url, path, size: stats.size, modified: stats.mtimeMs }] : [];
  } catch {
    return [];
  }
}

export function assetsIn(root: string, folder: Folder): Asset[] | undefined {
  const dir = join(root, folder.dir);
  const include = new RegExp(folder.include);
  const exclude = new RegExp(folder.exclude);
  return listFiles(dir)
    ?.filter((name) => include.test(name) && !exclude.test(name))
    .flatMap((name) => assetAt(join(dir, name), folder.url + name.replace(/[%#?]/g, encodeURIComponent)));
}

/** Smallest first, so that one large file cannot crowd out many. The first folder to serve a URL wins. */
function withinBudget(assets: Asset[], budget: number): { kept: Asset[]; leftOut: Asset[] } {
  const byUrl = new Map<string, Asset>();
  for (const asset of assets) if (!byUrl.has(asset.url)) byUrl.set(asset.url, asset);
  const ordered = Array.from(byUrl.values()).sort((a, b) => a.size - b.size || (a.url < b.url ? -1 : 1));
  let total = 0;
  const kept = ordered.slice(0, MAX_FILES).filter((asset) => {
    total += asset.size;
    return total <= budget;
  });
  return { kept, leftOut: ordered.slice(kept.length) };
}

/** The files of a release: those downloaded at install, and those stored once used. Without `named`, all are the former. */
export function selectFiles(
  assets: Asset[],
  budget: number,
  named?: string[],
): { atInstall: Asset[]; onUse: Asset[]; leftOut: Asset[] } {
  const urls = named && new Set(named);
  const wanted = assets.filter(({ url }) => !urls || urls.has(url));
  const others = assets.filter(({ url }) => urls && !urls.has(url));
  const { kept, leftOut } = withinBudget(wanted, budget);
  return { atInstall: kept, onUse: withinBudget(others, budget).kept, leftOut };
}
