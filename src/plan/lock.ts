import { isDeepStrictEqual } from "node:util";
import { layOutJson } from "../checks/json-layout.ts";
import type { Style } from "../checks/style.ts";
import type { Lock, LockFile } from "../config/lock.ts";
import { LOCK_FILE } from "../config/paths.ts";
import type { Change } from "./types.ts";

const sorted = <T>(record: Record<string, T>): Record<string, T> =>
  Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));

/** Compares values, not bytes, so that a formatter's pass over the lock is not a change. */
export function lockChange(previous: LockFile, next: Lock, style?: Style): Change {
  const ordered = { ...next, files: sorted(next.files), seeds: sorted(next.seeds), images: sorted(next.images) };
  const text = layOutJson(`${JSON.stringify(ordered, null, 2)}\n`, style);
  const change = { path: LOCK_FILE, kind: "lock", before: previous.bytes, after: Buffer.from(text) } as const;
  if (!previous.bytes) return { ...change, status: "create" };
  return { ...change, status: isDeepStrictEqual(previous.lock, JSON.parse(text)) ? "identical" : "update" };
}
