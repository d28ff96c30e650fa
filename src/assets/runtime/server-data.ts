import { posix } from "node:path";
import { type Asset, hashOf } from "../../../templates/node/revisions.ts";
import { pwaDir } from "../../config/paths.ts";
import type { Config } from "../../config/types.ts";
import { readPackageFile } from "../../package-files.ts";
import type { GeneratedFile } from "../types.ts";
import { outboxRegExp, toUrl } from "./patterns.ts";
import type { Precache } from "./precache.ts";
import { literal } from "./render.ts";

function recorded(asset: Asset): { url: string; size: number; hash: string }[] {
  try {
    return [{ url: asset.url, size: asset.size, hash: hashOf(asset) }];
  } catch {
    // The server cannot read it either, and says so.
    return [];
  }
}

/** Settings reach the server as data, so its code is the same in every project. */
export function serverData(config: Config, precache: Precache, shell: GeneratedFile[]): GeneratedFile[] {
  const routes = outboxRegExp(config);
  const settings = {
    base: config.app.base,
    root: posix.relative(`/${pwaDir(config.app)}`, "/"),
    folders: precache.folders,
    located: precache.located,
    budget: config.cache.budget,
    onlyNamed: precache.named !== undefined,
    shell: [...shell.map(({ path }) => `pwa/${path}`), "pwa/icons/icon-192.png"],
    signedIn: config.cache.signedIn,
    outbox: routes && { routes, urls: config.outbox?.routes.map((route) => toUrl(config.app.base, route)) },
    push: config.push,
  };
  const kept = new Set(precache.kept);
  const revisions = [...precache.found].map(([{ url, dir }, assets]) => [
    url + dir,
    assets
      .filter((asset) => kept.has(asset))
      .sort((a, b) => (a.url < b.url ? -1 : 1))
      .flatMap(recorded),
  ]);
  return [
    { path: "runtime/server.json", content: `${literal(settings, 2)}\n` },
    { path: "runtime/hashes.json", content: `${literal(Object.fromEntries(revisions), 2)}\n`, kind: "advisory" },
    ...(precache.named
      ? [{ path: "runtime/named.json", content: `${literal(precache.named, 2)}\n`, kind: "advisory" as const }]
      : []),
    { path: "runtime/window.d.ts", content: readPackageFile("pwa.d.ts").replaceAll("\r\n", "\n") },
  ];
}
