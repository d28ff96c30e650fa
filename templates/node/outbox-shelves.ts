import { env } from "./settings.ts";
import type { Shelf, Store } from "./store.ts";
import { ANONYMOUS, type Asker } from "./viewer.ts";

// A full shelf drops its oldest. So records are shelved by how hard they are to make, and a flood reaches only its own.

const limit = (): number => Math.max(Math.floor(Number(env("PWA_MAX_RECORDS"))), 0) || 100_000;

/** The worker counts on the 30 days. */
const shelf = (name: string): Shelf => ({ name, lifetime: 30 * 864e5, limit: limit(), inherited: true });

/** For what costs a stranger nothing: a withdrawal, or being sent to sign in. */
export const marks = (): Shelf => shelf("marks");

const allShelves = (): Shelf[] => [shelf("records"), shelf("unverified"), shelf("anonymous"), marks()];

const writesBy = new Map<string, number>();

/** One account may take a tenth of the shelf that recognised people share. */
function isWithinShare(stamp: string): boolean {
  if (writesBy.size > limit()) writesBy.clear();
  const earlier = writesBy.get(stamp) ?? 0;
  writesBy.set(stamp, earlier + 1);
  return earlier < limit() / 10;
}

export function shelfFor({ stamp, recognised }: Asker, owner: string): Shelf {
  if (recognised && isWithinShare(stamp)) return shelf("records");
  return shelf(owner === ANONYMOUS ? "anonymous" : "unverified");
}

/** What each shelf that has the id holds. */
export async function findRecords(store: Store, id: string, shelves = allShelves()): Promise<string[]> {
  const found = await Promise.all(shelves.map((each) => store.get(each, id)));
  return found.filter((text): text is string => text !== undefined);
}

/** Writes `text` unless the id is taken on any shelf, and then gives what is there instead. */
export async function reserve(store: Store, own: Shelf, id: string, text: string): Promise<string | undefined> {
  while (!(await store.add(own, id, text))) {
    const found = await store.get(own, id);
    // A client that reconnects may send a command twice.
    if (found === text) break;
    if (found !== undefined) return found;
  }
  // Looking only after writing means that of two rivals on different shelves, at least one sees the other.
  const others = allShelves().filter(({ name }) => name !== own.name);
  const rival = (await findRecords(store, id, others)).find((found) => found !== text);
  if (rival !== undefined) await store.remove(own, id);
  return rival;
}
