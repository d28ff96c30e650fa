import type { OutboxItem } from "../../protocol.ts";
import { PREFIX } from "../scope.ts";

/** A stored write, in format 1. Anything but a new optional member needs a new database version and a migration. */
export interface Entry extends OutboxItem {
  /** Its Idempotency-Key. */
  key: string;
  viewer: string;
  headers: [string, string][];
  referrer: string;
  /** The page that made it, which is where a fresh CSRF token comes from. */
  page: string;
  /** Whether an HTML form made it. */
  form: boolean;
  size: number;
  /** Which page made which request, until that page has had an answer. */
  caller: string;
  attempts: number;
  /** When it first left, and so may have reached the server. */
  sentAt?: number | undefined;
  /** Our own back-off. */
  retryAt?: number;
  /** The server's Retry-After. */
  notBefore?: number;
  /** The app answered it with the sign-in page. It may have been applied, so it waits for a real change of sign-in. */
  awaitsSignIn?: boolean;
  /** The server could not record it or tell whose it is, which is no reason to hold up writes made online. */
  isHeldByServer?: boolean;
  change?: Change;
}

/** What a write does to a collection. */
export interface Change {
  collection: string;
  action: "create" | "update" | "delete";
  itemId: string | number;
  values: Record<string, unknown>;
}

// Bodies are apart so that listing the entries does not load every upload.
const STORES = ["entries", "bodies", "notes"];
type Stores = [entries: IDBObjectStore, bodies: IDBObjectStore, notes: IDBObjectStore];

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(`${PREFIX}outbox`, 1);
    request.onupgradeneeded = () => {
      for (const name of STORES)
        request.result.createObjectStore(name, name === "entries" ? { keyPath: "id", autoIncrement: true } : {});
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Settles when the transaction is on disk. A connection is not kept: Safari loses them, and they block upgrades. */
export async function transact<Result>(
  mode: IDBTransactionMode,
  work: (...stores: Stores) => IDBRequest,
): Promise<Result> {
  const database = await openDatabase();
  return new Promise<Result>((resolve, reject) => {
    const transaction = database.transaction(STORES, mode, { durability: "strict" });
    const request = work(...(STORES.map((name) => transaction.objectStore(name)) as Stores));
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  }).finally(() => database.close());
}

export const allEntries = (): Promise<Entry[]> => transact("readonly", (entries) => entries.getAll());
export const getEntry = (id: number | IDBKeyRange): Promise<Entry | undefined> =>
  transact("readonly", (entries) => entries.get(id));
export const putEntry = (entry: Entry): Promise<number> => transact("readwrite", (entries) => entries.put(entry));
/** Changes an entry if it is still there, whoever may be sending it. */
export const amendEntry = (id: number, changes: (entry: Entry) => Partial<Entry>): Promise<unknown> =>
  transact("readwrite", (entries) => {
    const found = entries.get(id);
    found.onsuccess = () => found.result && entries.put({ ...found.result, ...changes(found.result) });
    return found;
  });

export const getBody = (entry: Entry): Promise<ArrayBuffer> =>
  transact("readonly", (_, bodies) => bodies.get(entry.id));

/** Bytes rather than a Blob, which Safari cannot store in private windows. */
export const addEntry = (entry: Omit<Entry, "id">, body: ArrayBuffer): Promise<number> =>
  transact("readwrite", (entries, bodies) => {
    const added = entries.add(entry);
    added.onsuccess = () => bodies.put(body, added.result);
    return added;
  });

export const removeEntries = (ids: number[]): Promise<unknown> =>
  transact("readwrite", (entries, bodies) => {
    for (const id of ids) {
      entries.delete(id);
      bodies.delete(id);
    }
    return entries.count();
  });

export const getNote = <Value>(key: IDBValidKey): Promise<Value | undefined> =>
  transact("readonly", (_, __, notes) => notes.get(key));
export const putNote = (key: IDBValidKey, value: unknown): Promise<unknown> =>
  transact("readwrite", (_, __, notes) => notes.put(value, key));
