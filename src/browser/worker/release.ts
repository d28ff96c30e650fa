import { ignore } from "../shared/ignore.ts";
import { BACKGROUND, fetchInBackground, fewAtATime } from "./background.ts";
import { digest } from "./digest.ts";
import { header, rewrap, STATUS } from "./http.ts";
import { fromHttpCache } from "./http-cache.ts";
import { explain, isOwnFile, PREFIX, parseUrl, sw } from "./scope.ts";
import { deleteCaches, ourCaches } from "./storage.ts";

// A release is one deploy's static files, each with a hash from the server. Each release has a cache of its own, so
// that every page gets the files it was made for.

/** Earlier releases are kept for the saved pages that were made from them. */
const EARLIER_RELEASES = 3;

export const release = sw.PWA_RELEASE ?? { id: "", files: {} };

/** Hash by full URL. */
export const releaseFiles = new Map(Object.entries(release.files).map(([url, hash]) => [parseUrl(url).href, hash]));

const filesCache = (id: string): string => `${PREFIX}files:${id}`;

export const findFile = (url: string, id = release.id, ignoreSearch = false): Promise<Response | undefined> =>
  caches.match(url, { cacheName: filesCache(id), ignoreSearch }).catch(ignore);

export const ANONYMOUSLY: RequestInit = { cache: "no-cache", credentials: "omit" };

export async function storeFile(url: string, response: Response | undefined): Promise<void> {
  if (!response) return explain(url, "missing, or not the file that the server hashed");
  // Without no-cache, the page's memory cache would go on using it after a deploy, unseen by the worker.
  const file = rewrap(response, { "Cache-Control": "no-cache", "PWA-Release": release.id });
  await caches
    .open(filesCache(release.id))
    .then((cache) => cache.put(url, file))
    .catch((error) => explain(url, error));
}

/** The response, if it holds the very bytes that the server hashed. That makes a copy from anywhere safe to use. */
export async function verified(url: string, response: Response | undefined): Promise<Response | undefined> {
  const hash = response?.ok && (await digest(response.clone()).catch(ignore));
  return hash === releaseFiles.get(url) ? response : undefined;
}

async function fromAnyRelease(url: string): Promise<Response | undefined> {
  for (const cacheName of await ourCaches("files")) {
    const file = await verified(url, await caches.match(url, { cacheName }));
    if (file) return file;
  }
}

/** Cookies come second: only a sign-in gate needs them. */
async function download(url: string): Promise<Response | undefined> {
  const response = await fetchInBackground(url, { ...ANONYMOUSLY, redirect: "manual" });
  if (!response || response.ok || response.status === STATUS.tooManyRequests) return response;
  return fetchInBackground(url, { cache: "reload", headers: BACKGROUND });
}

/** Adds a file to this release's cache. One that is missing or has other bytes is skipped. */
export async function acquireFile(url: string): Promise<void> {
  const atHand = (await fromAnyRelease(url)) ?? (await verified(url, await fromHttpCache(url)));
  if (atHand) return storeFile(url, atHand);
  const response = await download(url);
  if (!isOwnFile(parseUrl(url))) return storeFile(url, await verified(url, response));
  // We cannot do without the offline page, even if a CDN has rewritten it.
  if (!response?.ok) throw new Error(`pwa: ${url} is missing`);
  return storeFile(url, response);
}

async function carryOver(url: string): Promise<void> {
  const file = await fromAnyRelease(url);
  if (file) await storeFile(url, file);
}

/** Losing the network, or one of our own files, fails the install, which the browser tries again. */
export async function installRelease(): Promise<void> {
  const onUse = new Set(release.onUse?.map((url) => parseUrl(url).href));
  const now = [...releaseFiles.keys()].filter((url) => !onUse.has(url));
  // Ours go first, before a rate limit can stop us.
  await Promise.all(now.filter((url) => isOwnFile(parseUrl(url))).map(acquireFile));
  await fewAtATime(
    now.filter((url) => !isOwnFile(parseUrl(url))),
    acquireFile,
  );
  await fewAtATime([...onUse], carryOver);
}

/** A saved page goes when its release does. */
export async function dropOldReleases(): Promise<void> {
  if (sw.registration.installing || sw.registration.waiting) return;
  const pages: { cache: Cache; key: Request; needs: string }[] = [];
  for (const name of await ourCaches("pages")) {
    const cache = await caches.open(name);
    for (const key of await cache.keys()) pages.push({ cache, key, needs: filesCache(header(key, "PWA-Release")) });
  }
  const earlier = (await ourCaches("files")).filter((name) => name !== filesCache(release.id));
  const needed = earlier.filter((name) => pages.some(({ needs }) => needs === name)).slice(-EARLIER_RELEASES);
  const dropped = earlier.filter((name) => !needed.includes(name));
  for (const { cache, key, needs } of pages) if (dropped.includes(needs)) await cache.delete(key);
  await deleteCaches(dropped);
}
