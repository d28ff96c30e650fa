import { join } from "node:path";
import { warnOnce } from "./faults.ts";
import { type Asset, assetAt, assetsIn, digest, type Folder, hashOf, listFiles, selectFiles } from "./revisions.ts";
import { env, projectRoot, pwaDir, readJson, readSettings, reportMissing, settings } from "./settings.ts";

/** The precached files as they are now. Only their bytes count, so every host agrees. */
export interface Release {
  id: string;
  files: Record<string, string>;
  /** Those of `files` that the worker stores only once a page uses them. */
  onUse: string[];
  /** Our own files by path under the base. Nothing else is ever served. */
  served: Map<string, Asset>;
}

const production = env("NODE_ENV") === "production";
let release: Release | undefined;
let scannedAt = 0;
let scanTook = 0;

function recordedAssets(folder: Folder): Asset[] {
  const areAssets = (list: Asset[]): boolean => list.every(({ url, hash }) => url && hash);
  const all = readJson<Record<string, Asset[]>>("hashes.json", (lists) => Object.values(lists).every(areAssets));
  const recorded = all?.[folder.url + folder.dir] ?? [];
  if (recorded.length > 0) {
    warnOnce(`${folder.dir} is not here, so its hashes are those from the last "pwa-scaffold generate".`);
  }
  return recorded;
}

/** By path under the base. Warns if one that the worker needs is not there. */
export function ownFiles(shell: string[]): Map<string, Asset> {
  const publicDir = join(pwaDir, "public");
  const served = new Map<string, Asset>();
  for (const name of listFiles(publicDir) ?? []) {
    const path = name === "sw.js" || name === "manifest.json" ? name : `pwa/${name}`;
    for (const asset of assetAt(join(publicDir, name), settings.base + path)) served.set(path, asset);
  }
  // A worker that was told of no files would replace a sound one.
  if (shell.length === 0) served.delete("sw.js");
  const missing = ["sw.js", "manifest.json"].concat(shell).find((path) => !served.get(path)?.size);
  if (missing) reportMissing(`public/${missing.replace(/^pwa\//, "")}`);
  return served;
}

function scan(): Release {
  const { folders, budget, shell, onlyNamed } = readSettings() ?? settings;
  const served = ownFiles(shell);
  const found = folders.flatMap((folder) => assetsIn(projectRoot, folder) ?? recordedAssets(folder));
  const named = onlyNamed ? (readJson<string[]>("named.json", Array.isArray) ?? []) : undefined;
  const selected = selectFiles(found, budget, named);
  const files: Record<string, string> = {};
  for (const asset of [...selected.atInstall, ...selected.onUse, ...shell.flatMap((path) => served.get(path) ?? [])]) {
    try {
      files[asset.url] = hashOf(asset);
    } catch {
      warnOnce(`${asset.path} cannot be read, so it is not precached.`);
    }
  }
  const worker = served.get("sw.js");
  const onUse = selected.onUse.map(({ url }) => url);
  return { id: digest(JSON.stringify(files) + (worker ? hashOf(worker) : "")), files, onUse, served };
}

/** Worked out once in production. Elsewhere it follows the files: at once for `eager` callers, else within moments. */
export function currentRelease(eager = false): Release {
  if (release && production) return release;
  const now = performance.now();
  // Waiting in proportion to the last scan keeps a huge static folder from slowing every request.
  if (release && now - scannedAt < scanTook * (eager ? 2 : 100)) return release;
  try {
    release = scan();
  } catch {
    reportMissing("public/sw.js");
    release ??= { id: digest(""), files: {}, onUse: [], served: new Map() };
  }
  scannedAt = now;
  scanTook = performance.now() - now;
  return release;
}
