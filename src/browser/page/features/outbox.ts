import type { OutboxItem } from "../../protocol.ts";
import { HOUR, SECOND } from "../../shared/time.ts";
import "../connection.ts";
import { emit, pwa, show, withdraw } from "../state.ts";
import { ask, onNotice, workers } from "../worker-link.ts";
import { watchActions } from "./labels.ts";
import { showPending, showsPending, watchPendingTemplates } from "./pending.ts";
import { acknowledge } from "./queued-forms.ts";

let retryTimer: number | undefined;
let refreshTimer: number | undefined;
let lastSeen = "[]";
let askedToPersist = false;
/** Whether this page was made before writes that a form made here, or that it shows as waiting. */
let isBehindWrites = false;

async function refreshOutbox(): Promise<OutboxItem[]> {
  const { items = [], held = 0, retryAt } = (await ask("outbox")) ?? {};
  clearTimeout(retryTimer);
  // A worker cannot keep a timer, so an open page keeps it. While offline, `pwa:online` takes over.
  if (retryAt !== undefined) {
    retryTimer = setTimeout(
      () => (pwa.online ? flush(false) : refreshOutbox()),
      Math.min(Math.max(retryAt - Date.now(), 2 * SECOND), HOUR),
    );
  }
  if (items.length > 0 && !askedToPersist) {
    askedToPersist = true;
    navigator.storage?.persist?.();
  }
  show({ items: items.length > 0 ? items : undefined, held });
  const seen = JSON.stringify(items);
  if (seen !== lastSeen) {
    lastSeen = seen;
    showPending(items);
    const failed = items.filter(({ state }) => state === "failed" || state === "uncertain").length;
    emit("outbox", { items, waiting: items.length - failed, failed });
  }
  return items;
}

async function flush(now: boolean): Promise<OutboxItem[]> {
  await ask("flush", now);
  return refreshOutbox();
}

const whenReady = <Result>(work: () => Promise<Result>): Promise<Result> => pwa.ready.then(work);

pwa.outbox = {
  list: () => whenReady(refreshOutbox),
  flush: () => whenReady(() => flush(true)),
  retry: (id) => whenReady(async () => Boolean(await ask("retry", id))),
  discard: (id) => whenReady(async () => Boolean(await ask("discard", id))),
};

onNotice((notice) => {
  if (!["outbox", "viewer", "queued", "sent", "failed", "unsaved"].includes(notice.type)) return;
  if ("item" in notice) emit(notice.type, notice.item);
  if (notice.type === "unsaved") {
    emit(notice.type, { reason: notice.reason });
    show({ news: { kind: "unsaved" } });
  }
  if (notice.type === "queued") {
    withdraw("unsaved", "sentTitle");
    if (acknowledge(notice.item)) isBehindWrites = true;
  }
  if (notice.type === "sent" && (isBehindWrites || showsPending())) show({ news: { kind: "sentTitle" } });
  // A long queue reports many times a second.
  if (refreshTimer) return;
  refreshTimer = setTimeout(() => {
    refreshTimer = undefined;
    refreshOutbox();
  }, 50);
});

watchActions();
watchPendingTemplates();
addEventListener("pwa:online", pwa.outbox.flush);
document.addEventListener("visibilitychange", () => document.hidden || pwa.outbox.flush());
workers?.addEventListener("controllerchange", pwa.outbox.flush);
refreshOutbox().then(pwa.outbox.flush);
