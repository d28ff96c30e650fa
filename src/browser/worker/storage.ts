import { ignore } from "../shared/ignore.ts";
import { header } from "./http.ts";
import { ownUrl, PREFIX } from "./scope.ts";

// Our part of the browser's Cache Storage.

/** When each URL in a cache expires, oldest write first. */
export interface Contents {
  /** What was saved along the way. */
  ordinary: Map<string, number>;
  /** What the app asked for by name, which ordinary browsing does not push out. */
  marked: Map<string, number>;
}

const knownContents = new Map<string, Promise<Contents>>();

async function listContents(cache: Cache): Promise<Contents> {
  const contents: Contents = { ordinary: new Map(), marked: new Map() };
  for (const key of await cache.keys().catch(() => [])) {
    const group = header(key, "PWA-Marked") ? contents.marked : contents.ordinary;
    group.set(key.url, Number(header(key, "PWA-Expires")));
  }
  return contents;
}

/** Listing a large cache is slow, so it is done once, and whoever writes keeps the list up to date. */
export function contentsOf(name: string, cache: Cache): Promise<Contents> {
  const contents = knownContents.get(name) ?? listContents(cache);
  knownContents.set(name, contents);
  return contents;
}

export const hasContents = (name: string): boolean => knownContents.has(name);

/** Another worker may have written since. */
export const forgetContents = (): void => knownContents.clear();

export const ourCaches = async (kind = ""): Promise<string[]> =>
  (await caches.keys()).filter((name) => name.startsWith(PREFIX + kind));

export function deleteCaches(names: string[]): Promise<unknown> {
  for (const name of names) knownContents.delete(name);
  return Promise.all(names.map((name) => caches.delete(name)));
}

export const isPersonal = (cacheName: string): boolean => /@\w+$/.test(cacheName);

/** Pages, data and assets. Release files stay, or the offline page would go too. So does the outbox. */
export const deleteSavedCopies = async (): Promise<unknown> =>
  deleteCaches((await Promise.all(["pages", "data", "assets", "redirects", "attempts"].map(ourCaches))).flat());

/** A small thing that must outlast this worker, which the browser stops whenever it is idle. */
export const readMemo = (name: string): Promise<Response | undefined> =>
  caches.match(ownUrl(name), { cacheName: PREFIX + name }).catch(ignore);

export const writeMemo = async (name: string, memo: Response): Promise<void> =>
  (await caches.open(PREFIX + name)).put(ownUrl(name), memo);

export const deleteMemo = (name: string): Promise<unknown> => deleteCaches([PREFIX + name]);
