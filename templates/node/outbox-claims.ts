import { randomUUID } from "node:crypto";
import { readlinkSync } from "node:fs";
import { hostname } from "node:os";
import type { Outcome } from "./outbox-capture.ts";
import type { Fingerprint } from "./outbox-fingerprint.ts";
import { marks, reserve } from "./outbox-shelves.ts";
import type { Shelf, Store } from "./store.ts";

/** What is kept under a key. */
export interface WriteRecord {
  v: 1;
  state: "running" | "done" | "lost" | "withdrawn";
  owner?: string;
  /** A digest of the method and path. */
  target?: string;
  holder?: Holder;
  outcome?: Outcome;
  request?: Fingerprint | undefined;
}

interface Holder {
  token: string;
  machine: string;
  pid: number;
  since: number;
}

const BEAT_EVERY = 3000;
/** How long a holder may be silent. A process that is known to exist gets longer: its event loop may be blocked. */
const SILENCE = 15e3;
const BUSY_SILENCE = 3e5;

const BEATS: Shelf = { name: "beats", lifetime: BUSY_SILENCE, limit: 100_000 };

// Containers can share a host name, yet not see each other's processes.
function thisMachine(): string {
  try {
    return hostname() + readlinkSync("/proc/self/ns/pid");
  } catch {
    return hostname();
  }
}
const machine = thisMachine();

const ignore = (): undefined => undefined;

/** A record that is damaged, or from a later version, still shows that the key was used. */
export function parseRecord(text: string): WriteRecord {
  try {
    const record = JSON.parse(text);
    if (record.v === 1) return record;
  } catch {}
  return { v: 1, state: "lost" };
}

function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as { code?: string }).code === "EPERM";
  }
}

export async function isAlive(store: Store, holder: Holder): Promise<boolean> {
  const local = holder.machine === machine;
  if (local && !processExists(holder.pid)) return false;
  const lastSign = Number((await store.get(BEATS, holder.token)) ?? holder.since);
  return Date.now() - lastSign < (local ? BUSY_SILENCE : SILENCE);
}

export interface Claim {
  /** Reserves the key. Gives what is there instead, if it is taken. */
  take(): Promise<string | undefined>;
  /**
   * Replaces the reservation or, given nothing, removes it. If this fails, it is tried again in the background.
   * `asMark` moves it to the shelf for what anyone can cause.
   */
  settle(result?: Pick<WriteRecord, "state" | "outcome" | "request">, asMark?: boolean): Promise<void>;
  /** Removes, in the background, a reservation that a slow store may yet make. */
  cancel(): void;
}

export function newClaim(store: Store, shelf: Shelf, id: string, about: Pick<WriteRecord, "owner" | "target">): Claim {
  const holder: Holder = { token: randomUUID(), machine, pid: process.pid, since: Date.now() };
  const reservation = JSON.stringify({ v: 1, state: "running", ...about, holder });
  let timer: ReturnType<typeof setInterval> | undefined;

  function repeat(work: () => Promise<unknown>, times = Infinity): void {
    let left = times;
    clearInterval(timer);
    timer = setInterval(() => (left-- > 0 ? work().catch(ignore) : clearInterval(timer)), BEAT_EVERY).unref();
  }
  const beat = (): Promise<unknown> => store.put(BEATS, holder.token, `${Date.now()}`);

  async function write(result?: object, asMark = false): Promise<void> {
    if (result) await store.put(asMark ? marks() : shelf, id, JSON.stringify({ v: 1, ...about, ...result }));
    if (!result || asMark) await store.remove(shelf, id);
  }

  function keepTrying(result?: object): void {
    repeat(async () => {
      // An attempt that seemed to fail may have worked, and the key be another request's by now.
      const found = await store.get(shelf, id);
      if (found === reservation) await write(result);
      // With nothing there, the reservation may still be on its way.
      if (found !== undefined) clearInterval(timer);
    }, BUSY_SILENCE / BEAT_EVERY);
  }

  return {
    async take() {
      const found = await reserve(store, shelf, id, reservation);
      if (found === undefined) repeat(beat);
      return found;
    },
    async settle(result, asMark) {
      try {
        await write(result, asMark);
        clearInterval(timer);
      } catch (error) {
        keepTrying(result);
        throw error;
      }
    },
    cancel: () => keepTrying(),
  };
}
