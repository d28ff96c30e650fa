import { dataFolder, makeDataFolder, writableFolder } from "./data-folder.ts";
import { clearFault, reportFault, reportInternal } from "./faults.ts";
import { store as chosenStore } from "./hooks.ts";
import { env } from "./settings.ts";
import { shareKeyThrough } from "./stamp-key.ts";
import { fileStore, readInherited } from "./store-files.ts";
import { memoryStore } from "./store-memory.ts";
import { impatient, inTime } from "./store-patience.ts";
import { redisStore } from "./store-redis.ts";

/** One kind of item. */
export interface Shelf {
  name: string;
  /** Milliseconds from an item's last write until it may be dropped. */
  lifetime: number;
  /** Past this many items, the oldest are dropped. */
  limit: number;
  /** For the default store: whether items in a folder that it used before still count. */
  inherited?: boolean;
}

/** Text by id. Ids hold only letters, digits and hyphens. */
export interface Store {
  get(shelf: Shelf, id: string): Promise<string | undefined>;
  /** Writes only if the id is new, atomically across processes, and says whether it did. */
  add(shelf: Shelf, id: string, value: string): Promise<boolean>;
  put(shelf: Shelf, id: string, value: string): Promise<unknown>;
  remove(shelf: Shelf, id: string): Promise<unknown>;
  /** The ids that contain `part`. */
  find(shelf: Shelf, part: string): Promise<string[]>;
}

const KEYS: Shelf = { name: "keys", lifetime: 3650 * 864e5, limit: 10 };
const PROBES: Shelf = { name: "probes", lifetime: 864e5, limit: 1000 };

function defaultStore(): Store {
  // The folder's own warning has said why.
  if (writableFolder() !== dataFolder()) reportFault("store-temporary");
  const own = writableFolder() ? fileStore : memoryStore();
  return {
    ...own,
    get: async (shelf, id) => (await own.get(shelf, id)) ?? readInherited(shelf, id),
    add: async (shelf, id, value) => (await readInherited(shelf, id)) === undefined && own.add(shelf, id, value),
  };
}

let isDefault = false;

async function choose(): Promise<Store> {
  const given = chosenStore();
  isDefault = given === undefined || given === null;
  const chosen: unknown = await given;
  if (chosen === undefined || chosen === null) return defaultStore();
  const has = (method: string): boolean => typeof Reflect.get(Object(chosen), method) === "function";
  if (has("sendCommand")) return impatient(redisStore(chosen as object));
  if (["get", "add", "put", "remove", "find"].every(has)) return impatient(chosen as Store);
  throw new Error("store() in the hooks file must return nothing, a node-redis or ioredis client, or a Store");
}

let opened: Promise<Store> | undefined;

/** The hooks file is asked at first use, by when the app has made its client, and again only if that failed. */
export function chooseStore(): Promise<Store> {
  opened ??= choose().catch((error) => {
    opened = undefined;
    throw error;
  });
  return opened;
}

/** For a request, which must not wait long. */
export const openStore = (): Promise<Store> => inTime(chooseStore());

export function reportStoreFailure(error: unknown): void {
  const effect = "so new writes run unrecorded and offline ones must wait";
  reportFault(
    "store",
    `the store is failing, ${effect}. Check its disk or server, and store() in the hooks file: ${error}`,
  );
}

export async function checkStore(): Promise<void> {
  try {
    await (await openStore()).put(PROBES, "health", "ok");
    clearFault("store");
  } catch (error) {
    reportStoreFailure(error);
  }
}

async function keepKey(store: Store, fresh: string): Promise<string> {
  await store.add(KEYS, "stamp", fresh);
  return (await store.get(KEYS, "stamp")) ?? "";
}

// Hosts that share a store must stamp alike.
shareKeyThrough((fresh) => {
  const opening = openStore();
  return isDefault ? undefined : opening.then((store) => keepKey(store, fresh));
});

// Warns at start of a folder that cannot be written, once the app has had the chance to load its .env file.
setImmediate(writableFolder);

// `fastify start --watch`, which sets this, restarts the app when a folder appears. Better now than during a write.
if (env("childEvent")) Promise.resolve(dataFolder()).then(makeDataFolder).catch(reportInternal);
