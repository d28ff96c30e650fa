import type { WriteRecord } from "./outbox-claims.ts";
import { openStore, type Shelf } from "./store.ts";

// A write that ran while the store was failing is recorded once it is back, so that a lost answer does not double it.

const MAX_WAITING = 1000;
const TRY_EVERY = 1000;

const backlog = new Map<string, { shelf: Shelf; record: WriteRecord }>();
let timer: ReturnType<typeof setTimeout> | undefined;

/** Rejects if the store is still failing. */
export async function catchUp(): Promise<void> {
  for (const [id, { shelf, record }] of Array.from(backlog)) {
    await (await openStore()).put(shelf, id, JSON.stringify(record));
    backlog.delete(id);
  }
}

function keepTrying(): void {
  clearTimeout(timer);
  timer = setTimeout(() => catchUp().catch(keepTrying), TRY_EVERY).unref();
}

export function recordLater(shelf: Shelf, id: string, record: WriteRecord): void {
  if (backlog.size < MAX_WAITING) backlog.set(id, { shelf, record });
  keepTrying();
}
