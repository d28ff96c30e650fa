import { randomUUID } from "node:crypto";
import type { CDPSession } from "playwright-core";
import type { Relay } from "./relay.ts";
import type { Load, Screen, Tab } from "./tab.ts";

const SCREEN: Screen = { width: 1024, height: 700, deviceScaleFactor: 1, mobile: false };

export interface Stop {
  url: URL;
  /** The URL that was given, the manifest's start_url, or a page named after the URL. */
  role: "given" | "start" | "named";
}

export interface Tour {
  stops: (Stop & { online: Load; offline: Load })[];
  /** The URLs in the origin's Cache Storage when the server went. */
  stored: Set<string>;
  /** What the worker shows for a page that it has never seen. */
  unseen: Load | undefined;
}

async function storedUrls(devtools: CDPSession, securityOrigin: string): Promise<Set<string>> {
  const { caches } = await devtools.send("CacheStorage.requestCacheNames", { securityOrigin });
  const lists = await Promise.all(
    // A cache may be deleted between the two calls.
    caches.map(({ cacheId }) => devtools.send("CacheStorage.requestEntries", { cacheId }).catch(() => undefined)),
  );
  return new Set(lists.flatMap((list) => list?.cacheDataEntries.map(({ requestURL }) => requestURL) ?? []));
}

/** Opens each page, drops every connection to every origin, empties the HTTP cache, and opens each page again. */
export async function takeTour(
  { tab, devtools, relay }: { tab: Tab; devtools: CDPSession; relay: Relay },
  stops: Stop[],
  { scope, withPicture }: { scope: URL | undefined; withPicture: boolean },
): Promise<Tour> {
  await tab.resize(SCREEN);
  const visited: (Stop & { online: Load })[] = [];
  for (const stop of stops) visited.push({ ...stop, online: await tab.load(stop.url, { withPicture }) });
  const stored = scope ? await storedUrls(devtools, scope.origin) : new Set<string>();

  await tab.leave();
  relay.cut();
  await tab.emptyHttpCache();
  const revisited: Tour["stops"] = [];
  for (const stop of visited) revisited.push({ ...stop, offline: await tab.load(stop.url, { withPicture }) });

  // A 200 with other HTML than before is either a saved copy or an offline page. Only then is this worth a load.
  const inDoubt = revisited.some(
    ({ online, offline: { document, digest } }) =>
      document?.status === 200 && !document.headers["pwa-saved"] && digest !== online.digest,
  );
  const unseen = scope && inDoubt ? await tab.load(new URL(randomUUID(), scope)) : undefined;
  return { stops: revisited, stored, unseen };
}
