import type { UnsavedReason } from "../../protocol.ts";
import { MEGABYTE } from "../http.ts";
import { readContents } from "../writes/contents.ts";
import { addEntry, allEntries, type Entry, getBody } from "./database.ts";
import { firstAttempts, isWaiting, writeHooks } from "./entry.ts";
import { hasSecret } from "./secrets.ts";

const MAX_ENTRY_BYTES = 25 * MEGABYTE;
const MAX_TOTAL_BYTES = 100 * MEGABYTE;
const MAX_ENTRIES = 1000;

/** Whether an earlier write must go first. Writes that the page made side by side do not wait for each other. */
export function isBehind(entry: Entry, all: Entry[]): boolean {
  const earlier = all.filter(({ id, viewer }) => viewer === entry.viewer && id < (entry.id ?? Infinity));
  const next = earlier.find((other) => isWaiting(other) && !firstAttempts.has(other.key));
  if (next && !next.isHeldByServer) return true;
  return earlier.some((other) => writeHooks().dependsOn?.(entry, other));
}

/** When a worker dies under a request, Chromium hands the same request to the next one. It must keep its key. */
async function findUnanswered(entry: Entry, bytes: ArrayBuffer, all: Entry[]): Promise<Entry | undefined> {
  const sent = new Uint8Array(bytes);
  for (const other of all) {
    if (!other.caller || other.caller !== entry.caller || firstAttempts.has(other.key)) continue;
    if (new Uint8Array(await getBody(other)).every((byte, index) => byte === sent[index])) return other;
  }
}

/** Stores the entry and fills in its id, or says why not. */
export async function enqueue(entry: Entry, body: Blob): Promise<UnsavedReason | undefined> {
  if (body.size > MAX_ENTRY_BYTES) return "too-large";
  const { values, fields, names } = await readContents(new Headers(entry.headers), body);
  if (await hasSecret(names)) return "password";

  const all = await allEntries();
  const bytes = await body.arrayBuffer();
  Object.assign(entry, await findUnanswered(entry, bytes, all));
  firstAttempts.add(entry.key);
  if (entry.id) return;
  const total = all.reduce((sum, { size }) => sum + size, body.size);
  if (all.length >= MAX_ENTRIES || total > MAX_TOTAL_BYTES) return "full";
  entry.fields = fields;
  await writeHooks().describe?.(entry, values);
  if (!isBehind(entry, all)) entry.sentAt = Date.now();
  entry.id = await addEntry(entry, bytes);
}
