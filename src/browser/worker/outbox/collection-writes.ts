import type { CollectionSettings } from "../../protocol.ts";
import { ignore } from "../../shared/ignore.ts";
import { header, rewrap } from "../http.ts";
import { ANYONE } from "../ownership.ts";
import { isOwnOrigin, parseUrl, settings } from "../scope.ts";
import { DATA, find, shelfName } from "../shelves.ts";
import { ANONYMOUS } from "../viewer.ts";
import { TOKEN_NAME } from "../writes/csrf.ts";
import type { Change, Entry } from "./database.ts";
import { isWaiting, type WriteHooks } from "./entry.ts";
import { applyChange, type Item, listIn } from "./overlay.ts";
import { isTemporary, mapId, newTemporaryId, realId, temporaryIdsIn, useRealIds } from "./temporary-ids.ts";

// What a write does to a collection: a JSON list that the config names.

/** The collection that a URL is the list of or, with an id, an item of. */
export function locate(url: URL): [CollectionSettings, string | undefined] | [] {
  const path = url.pathname.replace(/\/$/, "");
  const named = (isOwnOrigin(url) && settings.collections) || [];
  const list = named.find((collection) => collection.url === path);
  if (list) return [list, undefined];
  const cut = path.lastIndexOf("/");
  const parent = named.find((collection) => collection.url === path.slice(0, cut));
  return parent ? [parent, decodeURIComponent(path.slice(cut + 1))] : [];
}

const collectionOf = (change: Change): CollectionSettings | undefined =>
  settings.collections?.find(({ url }) => url === change.collection);
const readJson = (response: Response | undefined): Promise<Item | undefined> | undefined =>
  response?.clone().json().catch(ignore);
export const savedList = async (collection: CollectionSettings): Promise<Item[] | undefined> =>
  listIn(await readJson(await find(DATA, parseUrl(collection.url).href).catch(ignore)), collection);

async function describeChange(entry: Entry, sent: Record<string, unknown>): Promise<void> {
  const [collection, id] = locate(parseUrl(entry.url));
  if (!collection || (entry.method === "POST") !== (id === undefined)) return;
  const values = Object.fromEntries(Object.entries(sent).filter(([name]) => !TOKEN_NAME.test(name)));
  const action = id === undefined ? "create" : entry.method === "DELETE" ? "delete" : "update";
  let itemId = id ?? (values[collection.id] as string | number | undefined);
  if (itemId == null || itemId === "") {
    const idsAreStrings = typeof (await savedList(collection))?.[0]?.[collection.id] === "string";
    itemId = idsAreStrings ? `${newTemporaryId()}` : newTemporaryId();
  }
  entry.change = { collection: collection.url, action, itemId, values };
}

const isSameItem = (one?: Change, other?: Change): boolean =>
  one?.collection === other?.collection && `${one?.itemId}` === `${other?.itemId}`;

const dependsOn = (entry: Entry, { change }: Entry): boolean =>
  change?.action === "create" &&
  (isSameItem(entry.change, change) || temporaryIdsIn(entry).includes(`${change.itemId}`));

function cancelledWith(entry: Entry, all: Entry[]): Entry[] {
  if (entry.change?.action !== "create" || !isWaiting(entry)) return [];
  const isDeleted = all.some(
    (later) =>
      later.change?.action === "delete" &&
      later.id > entry.id &&
      later.viewer === entry.viewer &&
      isSameItem(later.change, entry.change),
  );
  const later = isDeleted
    ? all.filter((other) => other.id > entry.id && other.viewer === entry.viewer && dependsOn(other, entry))
    : [];
  // Anything else that refers to the item needs it to have existed.
  const selfContained = later.every(
    (other) => isSameItem(other.change, entry.change) && other.change?.action !== "create",
  );
  return isDeleted && selfContained ? [entry, ...later] : [];
}

/** The response with the changes laid over its list, or itself if it holds no list. */
export async function overlaid(
  response: Response,
  collection: CollectionSettings,
  changes: Change[],
): Promise<Response> {
  const body = changes.length > 0 && response.ok && (await readJson(response));
  const list = body && listIn(body, collection);
  if (!list) return response;
  for (const change of changes) applyChange(list, collection.id, { ...change, itemId: await realId(change.itemId) });
  return rewrap(response, {}, JSON.stringify(body));
}

/** The saved lists follow each applied write, or its item would vanish if the connection went again. */
async function updateSavedLists({ change, viewer }: Entry, response: Response): Promise<void> {
  const collection = change && collectionOf(change);
  if (!collection) return;
  const body = (await readJson(response)) ?? {};
  const item = [body, ...Object.values(body)].find(
    (candidate) => (candidate as Item | null)?.[collection.id] != null,
  ) as Item | undefined;
  if (change.action === "create") {
    const location = /([^/]+)\/?$/.exec(header(response, "Location"))?.[1];
    const id = (item?.[collection.id] as string | number | undefined) ?? location;
    if (id !== undefined && isTemporary(change.itemId)) await mapId(change.itemId, id);
  }
  const confirmed = { ...change, values: { ...change.values, ...item } };
  // Only the writer's own copies: one saved while signed out is for anyone to see.
  const name = shelfName(DATA, viewer === ANONYMOUS ? ANYONE : viewer);
  if (!(await caches.has(name))) return;
  const cache = await caches.open(name);
  for (const key of await cache.keys()) {
    const [listed, id] = locate(parseUrl(key.url));
    const saved = listed === collection && id === undefined && (await cache.match(key));
    if (saved) await cache.put(key, await overlaid(saved, collection, [confirmed]));
  }
}

export const collectionWrites: WriteHooks = {
  describe: describeChange,
  echo: ({ change }) => change && { ...change.values, [collectionOf(change)?.id ?? "id"]: change.itemId },
  dependsOn,
  cancelled: cancelledWith,
  rewrite: useRealIds,
  applied: updateSavedLists,
};
