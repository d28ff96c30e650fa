import type { CollectionSettings } from "../../protocol.ts";
import type { Feature } from "../feature.ts";
import { jsonResponse, STATUS } from "../http.ts";
import type { Job, Outcome } from "../job.ts";
import { DATA } from "../shelves.ts";
import { networkFirst } from "../strategies/network-first.ts";
import { currentViewer } from "../viewer.ts";
import { collectionWrites, locate, overlaid, savedList } from "./collection-writes.ts";
import { allEntries, type Change, type Entry } from "./database.ts";
import { firstAttempts, isWaiting } from "./entry.ts";
import { applyChange } from "./overlay.ts";
import { drainBriefly } from "./sender.ts";
import { realId } from "./temporary-ids.ts";

async function pendingChanges(collection: CollectionSettings): Promise<Change[]> {
  const viewer = await currentViewer();
  const entries: Entry[] = await allEntries().catch(() => []);
  return entries.flatMap((entry) => {
    const shown = entry.viewer === viewer && isWaiting(entry) && !firstAttempts.has(entry.key);
    return shown && entry.change?.collection === collection.url ? [entry.change] : [];
  });
}

const madeHere = (response: Response): Outcome => ({ kind: "saved", response });

async function readItem(job: Job, collection: CollectionSettings, id: string, changes: Change[]): Promise<Outcome> {
  const real = `${await realId(id)}`;
  if (real !== id) {
    return madeHere(Response.redirect(job.url.href.replace(id, encodeURIComponent(real)), STATUS.temporaryRedirect));
  }
  const own = changes.filter(({ itemId }) => `${itemId}` === id);
  if (own.length === 0) return networkFirst(job);
  const list = (await savedList(collection)) ?? [];
  for (const change of own) applyChange(list, collection.id, change);
  const item = list.find((candidate) => `${candidate[collection.id]}` === id);
  if (item) return madeHere(jsonResponse(STATUS.ok, item));
  const wasDeleted = own.some(({ action }) => action === "delete");
  return wasDeleted ? madeHere(jsonResponse(STATUS.notFound, {})) : networkFirst(job);
}

async function readCollection(job: Job, collection: CollectionSettings, id: string | undefined): Promise<Outcome> {
  // With the server back, the list is simplest once it has everything.
  if ((await pendingChanges(collection)).length > 0) await drainBriefly(job.event);
  const changes = await pendingChanges(collection);
  if (id !== undefined) return readItem(job, collection, id, changes);
  const outcome = await networkFirst(job);
  if (outcome.kind === "failed") return outcome;
  return { ...outcome, response: await overlaid(outcome.response, collection, changes) };
}

/** `outbox.collections`: JSON lists that show the writes still waiting. */
export const collections: Feature = {
  writes: collectionWrites,

  plan(url, purpose) {
    const [collection, id] = purpose === "data" ? locate(url) : [];
    // Something like /api/tasks/events is not an item.
    if (!collection || (id !== undefined && !/\d/.test(id))) return;
    return { strategy: (job) => readCollection(job, collection, id), shelf: DATA };
  },
};
