import type { OutboxSummary } from "../../protocol.ts";
import type { CommandHandlers } from "../feature.ts";
import { STATUS } from "../http.ts";
import { tell } from "../scope.ts";
import { ANONYMOUS, currentViewer } from "../viewer.ts";
import { allEntries, amendEntry, type Entry, getEntry, putEntry, putNote, removeEntries } from "./database.ts";
import { firstAttempts, isWaiting, lockName, restarted, toItem, underNewKey, writeHooks } from "./entry.ts";
import { noteSecretNames } from "./secrets.ts";
import { drain } from "./sender.ts";

async function summarise(): Promise<OutboxSummary> {
  const viewer = await currentViewer();
  const { cancelled, dependsOn: needs } = writeHooks();
  const all = (await allEntries()).filter(({ key }) => !firstAttempts.has(key));
  const mine = all.filter((entry) => entry.viewer === viewer);
  const othersWaiting = all.filter((entry) => entry.viewer !== viewer && (isWaiting(entry) || entry.awaitsSignIn));
  const undone = new Set(mine.flatMap((entry) => cancelled?.(entry, mine) ?? []));
  const refused = mine.filter((entry) => !isWaiting(entry));
  const next = mine.find((entry) => isWaiting(entry) && !refused.some((earlier) => needs?.(entry, earlier)));
  return {
    items: mine.filter((entry) => !undone.has(entry)).map(toItem),
    held: viewer === ANONYMOUS ? othersWaiting.length : 0,
    retryAt: next && (next.retryAt ?? 0),
  };
}

async function changeOwn(id: number, change: (entry: Entry) => Promise<unknown>): Promise<boolean> {
  const found = await getEntry(id);
  if (found?.viewer !== (await currentViewer())) return false;
  const changed = await navigator.locks.request(lockName(found), async () => {
    const entry = await getEntry(id);
    if (entry) await change(entry);
    return Boolean(entry);
  });
  tell({ type: "outbox" });
  await drain(true);
  return changed;
}

function sendAnew(entry: Entry): Promise<unknown> {
  const wasAnswered = entry.state === "failed" && (entry.status ?? STATUS.serverError) < STATUS.badRequest;
  const isOnRecord = entry.state === "uncertain" || entry.awaitsSignIn || wasAnswered;
  return putEntry(restarted(isOnRecord ? underNewKey(entry) : entry));
}

export const outboxCommands: CommandHandlers = {
  outbox: summarise,
  flush: drain,
  retry: (id) => changeOwn(id, sendAnew),
  discard: (id) => changeOwn(id, () => removeEntries([id])),
  async describe({ id, ...words }) {
    const viewer = await currentViewer();
    await amendEntry(id, (entry) => (entry.viewer === viewer && !entry.label ? words : {}));
    tell({ type: "outbox" });
  },
  async hints({ secrets, tokenUrl }) {
    await noteSecretNames(secrets);
    if (tokenUrl) await putNote("tokenUrl", tokenUrl);
  },
};
