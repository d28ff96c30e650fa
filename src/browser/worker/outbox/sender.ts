import { ignore } from "../../shared/ignore.ts";
import { SECOND, sleep, within } from "../../shared/time.ts";
import { probe } from "../connection.ts";
import { header, STATUS } from "../http.ts";
import { PREFIX } from "../scope.ts";
import { confirmViewer } from "../viewer.ts";
import { allEntries, type Entry, getEntry, removeEntries } from "./database.ts";
import { firstAttempts, isWaiting, lockName, writeHooks } from "./entry.ts";
import { deliver } from "./replay.ts";

// Works through the waiting writes, in order.

const WITHDRAW_TIMEOUT = 10 * SECOND;
const HANDOVER_TIME = SECOND;
const BRIEFLY = 1.5 * SECOND;

/** Drops writes that undo each other, once the server has confirmed that the first never reached it. */
async function dropIfCancelled(entry: Entry): Promise<boolean> {
  const group = entry.change?.action === "create" ? (writeHooks().cancelled?.(entry, await allEntries()) ?? []) : [];
  if (group.length === 0) return false;
  if (entry.sentAt) {
    const answer = await probe("outbox", WITHDRAW_TIMEOUT, { "PWA-Withdraw": entry.key });
    if (!answer || answer.status >= STATUS.serverError) throw new Error("The server is away");
    if (header(answer, "PWA-Outcome") !== "withdrawn") return false;
  }
  await removeEntries(group.map(({ id }) => id));
  return true;
}

async function sendAll(now: boolean): Promise<void> {
  const waiting = (await allEntries()).filter((entry) => isWaiting(entry) && !firstAttempts.has(entry.key));
  if (waiting.length === 0) return;
  // A request that the last worker left unanswered is about to be handed to this one; see enqueue.ts.
  if (waiting.some(({ caller }) => caller)) await sleep(HANDOVER_TIME - performance.now());
  const viewer = await confirmViewer();
  const stuck: Entry[] = [];
  for (
    let next = viewer && (await getEntry(IDBKeyRange.lowerBound(0)));
    next;
    next = await getEntry(IDBKeyRange.lowerBound(next.id, true))
  ) {
    const { id } = next;
    if (next.viewer !== viewer) continue;
    // A first attempt that is still out, here or in another worker, starts a new round when it ends.
    if (firstAttempts.has(next.key)) return;
    const goOn = await navigator.locks.request(lockName(next), { ifAvailable: true }, async (lock) => {
      const entry = lock && (await getEntry(id));
      if (!entry) return Boolean(lock);
      if (isWaiting(entry) && !stuck.some((earlier) => writeHooks().dependsOn?.(entry, earlier))) {
        if (Date.now() < ((now ? entry.notBefore : entry.retryAt) ?? 0)) return false;
        if (await dropIfCancelled(entry)) return true;
        if (!(await deliver(entry))) return false;
        if (!(await getEntry(id))) return true;
      }
      stuck.push(entry);
      return true;
    });
    if (!goOn) return;
  }
}

let nextRound: Promise<void> | undefined;
let hurry = false;

/** Sends what is waiting, in order, as the only sender. `now` skips our back-off, but not the server's Retry-After. */
export function drain(now = false): Promise<void> {
  hurry ||= now;
  // Calls that arrive while a round is waiting its turn share it.
  nextRound ??= (async () => {
    await navigator.locks.request(`${PREFIX}sender`, () => {
      const skipBackOff = hurry;
      nextRound = undefined;
      hurry = false;
      return sendAll(skipBackOff).catch(ignore);
    });
  })();
  return nextRound;
}

/** Lets waiting writes go first if that takes only a moment, as it does once the server is back. */
export function drainBriefly(event: ExtendableEvent): Promise<void> {
  const round = drain();
  event.waitUntil(round);
  return within(BRIEFLY, round);
}
