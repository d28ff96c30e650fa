import { DAY } from "../shared/time.ts";
import { header, MEGABYTE, rewrap } from "./http.ts";
import { ANYONE, type Owner, readableOwners } from "./ownership.ts";
import { PREFIX } from "./scope.ts";
import { contentsOf, deleteCaches, hasContents } from "./storage.ts";

/** A bounded cache, of which each owner has their own. */
export interface Shelf {
  name: string;
  /** The content types it takes. */
  types: RegExp;
  maxEntries: number;
  maxAge: number;
  maxBytes: number;
  opaque?: boolean | undefined;
  /** For another origin's files. They are anyone's, and keep the URL that they were redirected to. */
  isForeign?: boolean;
}

export interface Copy {
  url: string;
  response: Response;
  /** The response's own, already read. */
  body?: Blob | undefined;
  release?: string | undefined;
  /** Whether the app asked for it by name. */
  marked?: boolean | undefined;
  headers?: Record<string, string>;
}

const LIMITS = { maxEntries: 200, maxAge: 30 * DAY, maxBytes: 5 * MEGABYTE };
const MAX_MARKED = 2000;

export const PAGES: Shelf = { ...LIMITS, name: "pages", types: /html/, maxEntries: 50 };
/** What scripts fetch: JSON, and fragments of HTML. */
export const DATA: Shelf = { ...LIMITS, name: "data", types: /html|[/+]json\b(?!-)/ };
export const ASSETS: Shelf = { ...LIMITS, name: "assets", types: /^(?!.*(html|event-stream|ndjson|multipart))/ };

export const shelfName = (shelf: Shelf, owner: Owner): string =>
  PREFIX + shelf.name + (owner === ANYONE ? "" : `@${owner}`);

/** The oldest, unless one path holds over a quarter of the shelf: a poll or a search must not push out the rest. */
function leastWanted(urls: string[]): string | undefined {
  const pathOf = (url: string): string => url.replace(/\?.*/, "");
  const counts = new Map<string, number>();
  for (const path of urls.map(pathOf)) counts.set(path, (counts.get(path) ?? 0) + 1);
  return urls.find((url) => (counts.get(pathOf(url)) ?? 0) > Math.max(urls.length / 4, 1)) ?? urls[0];
}

/** Takes what has expired or does not fit off a list of contents, and gives those URLs. */
function takeSurplus(contents: Map<string, number>, limit: number): string[] {
  const surplus: string[] = [];
  for (const [oldest, expires] of contents) {
    if (expires > Date.now()) break;
    surplus.push(oldest);
    contents.delete(oldest);
  }
  while (contents.size > limit) {
    const url = leastWanted([...contents.keys()]) as string;
    surplus.push(url);
    contents.delete(url);
  }
  return surplus;
}

export async function put(shelf: Shelf, owner: Owner, copy: Copy): Promise<void> {
  const name = shelfName(shelf, owner);
  const cache = await caches.open(name);
  const url = new URL(copy.url, location.href).href;
  const isMarked =
    copy.marked || (await cache.keys(url, { ignoreVary: true })).some((key) => header(key, "PWA-Marked"));
  const expires = Date.now() + shelf.maxAge;
  const headers = { "PWA-Saved": `${Date.now()}`, "PWA-Expires": `${expires}`, "PWA-Release": copy.release ?? "" };
  // They go on the key too: an opaque response cannot carry them, and keys are cheap to list.
  const key = new Request(url, { headers: { ...headers, "PWA-Marked": isMarked ? "1" : "" } });
  await cache.put(
    key,
    shelf.isForeign ? copy.response : rewrap(copy.response, { ...headers, ...copy.headers }, copy.body),
  );
  // The owner may have signed out while this was being written.
  if (!(await readableOwners()).includes(owner)) await deleteCaches([name]);

  const wasListed = hasContents(name);
  const trimming = contentsOf(name, cache).then(({ ordinary, marked }) => {
    ordinary.delete(url);
    marked.delete(url);
    (isMarked ? marked : ordinary).set(url, expires);
    const surplus = [...takeSurplus(ordinary, shelf.maxEntries), ...takeSurplus(marked, MAX_MARKED)];
    return Promise.allSettled(surplus.map((unwanted) => cache.delete(unwanted)));
  });
  // The first write after the worker starts has the whole cache listed, which need not hold up its caller.
  if (wasListed) await trimming;
}

export async function findOwned(shelf: Shelf, owner: Owner, url: string): Promise<Response | undefined> {
  const cacheName = shelfName(shelf, owner);
  const saved = await caches.match(url, { cacheName, ignoreVary: true });
  if (!saved) return;
  const [labelled] = saved.headers.has("PWA-Expires")
    ? [saved]
    : await (await caches.open(cacheName)).keys(url, { ignoreVary: true });
  return labelled && Date.now() <= Number(header(labelled, "PWA-Expires")) ? saved : undefined;
}

export async function find(shelf: Shelf, url: string): Promise<Response | undefined> {
  for (const owner of await readableOwners()) {
    const saved = await findOwned(shelf, owner, url);
    if (saved) return saved;
  }
}

/** Protects a copy that was saved along the way. Says whether there was one. */
export async function mark(shelf: Shelf, url: string): Promise<boolean> {
  for (const name of (await readableOwners()).map((owner) => shelfName(shelf, owner))) {
    if (!(await caches.has(name))) continue;
    const cache = await caches.open(name);
    const { ordinary, marked } = await contentsOf(name, cache);
    const expires = ordinary.get(url);
    if (expires === undefined) continue;
    ordinary.delete(url);
    marked.set(url, expires);
    const [[key], saved] = await Promise.all([cache.keys(url), cache.match(url)]);
    if (key && saved)
      await cache.put(new Request(url, { headers: { ...Object.fromEntries(key.headers), "pwa-marked": "1" } }), saved);
    return true;
  }
  return false;
}

export async function forget(shelf: Shelf, url: string): Promise<void> {
  for (const name of (await readableOwners()).map((owner) => shelfName(shelf, owner))) {
    if (!(await caches.has(name))) continue;
    const cache = await caches.open(name);
    if (await cache.delete(url)) for (const group of Object.values(await contentsOf(name, cache))) group.delete(url);
  }
}
