import type { UnsavedReason } from "../../protocol.ts";
import { ignore } from "../../shared/ignore.ts";
import { guardForm, notSent, stayOnPage, submitterOf } from "../forms.ts";
import { header, isFromGateway, jsonResponse, STATUS } from "../http.ts";
import { isOwnRequest } from "../own-request.ts";
import { type Judge, watchViewer } from "../ownership.ts";
import { isOwnFile, matches, ownUrl, parseUrl, settings, sw, tell } from "../scope.ts";
import { finishSignOut } from "../sign-out.ts";
import { currentViewer } from "../viewer.ts";
import { boundaryOf, isCutShort } from "../writes/contents.ts";
import { ACCOUNT_ROUTE } from "./account-route.ts";
import { requestSync } from "./background-sync.ts";
import { allEntries, type Entry, putEntry, removeEntries } from "./database.ts";
import { enqueue, isBehind } from "./enqueue.ts";
import { firstAttempts, lockName, toItem, writeHooks } from "./entry.ts";
import { answerEveryPress, joinEarlierPress } from "./presses.ts";
import { drain, drainBriefly } from "./sender.ts";
import { draftOf, sendDraft, transmit } from "./transmit.ts";
import { isUnqueued } from "./unqueued.ts";

// Takes a page's write: stores it, tries it once, and tells the page if it has to wait.

/** A write on its way in. */
interface Write {
  event: FetchEvent;
  entry: Entry;
  body: Blob;
  judge: Judge;
  /** Why it could not be stored. */
  unsaved: UnsavedReason | undefined;
}

const WRITE_METHODS = ["POST", "PUT", "PATCH", "DELETE"];

let arrivals: Promise<unknown> = Promise.resolve();
/** Once this browser has cut a multipart body short, it sends them itself, so that a second try works. */
let losesMultipart = false;

async function queuedResponse({ event, entry }: Write): Promise<Response> {
  if (!entry.form) {
    const body = { ...writeHooks().echo?.(entry), queued: true, outboxId: entry.id };
    return jsonResponse(STATUS.accepted, body, { "HX-Reswap": "none" });
  }
  if ((await submitterOf(event.request))?.hasBar) return stayOnPage();
  // A redirect, so that reloading the page does not post the form again.
  return Response.redirect(`${ownUrl("queued.html")}#${encodeURIComponent(entry.page)}`, STATUS.seeOther);
}

async function unsavedResponse(request: Request, reason: UnsavedReason): Promise<Response> {
  await tell({ type: "unsaved", reason });
  if (request.mode === "navigate") return notSent(request);
  return jsonResponse(STATUS.unavailable, { error: "offline", offline: true, queued: false, reason });
}

/** The first attempt. Whatever the app answers goes to the page, just as it would without us. */
async function attempt({ event, entry, body, unsaved }: Write): Promise<Response | undefined> {
  const init = { redirect: event.request.redirect, credentials: event.request.credentials };
  if (!(await finishSignOut())) return;
  if (unsaved) return sendDraft(entry, await draftOf(entry, body), init);
  if (!entry.sentAt) {
    await drainBriefly(event);
    if (isBehind(entry, await allEntries())) return;
    await putEntry(Object.assign(entry, { sentAt: Date.now() }));
  }
  const response = await transmit(entry, await draftOf(entry, body), init);
  if (!response || isFromGateway(response)) return;
  if (["pending", "uncertain"].includes(header(response, "PWA-Outcome"))) return;
  if (response.ok && !response.redirected) await writeHooks().applied?.(entry, response).catch(ignore);
  return response;
}

/** Runs as the page gets its answer. If the entry cannot be removed, its replay is answered from the record. */
async function settle(entry: Entry, answered: boolean): Promise<void> {
  if (answered || !entry.id) {
    if (entry.id) await removeEntries([entry.id]).catch(ignore);
    firstAttempts.delete(entry.key);
    return;
  }
  // The page's next request must find it queued, so that request waits its turn behind this.
  firstAttempts.delete(entry.key);
  arrivals = Promise.all([arrivals, putEntry({ ...entry, caller: "" }).catch(ignore)]);
  await arrivals;
  tell({ type: "queued", item: toItem(entry) });
  requestSync();
}

function answerWrite(write: Write): Promise<Response> {
  const { event, entry, judge, unsaved } = write;
  return new Promise((resolve) => {
    const sending = navigator.locks.request(lockName(entry), async () => {
      const response = await attempt(write).catch(ignore);
      if (response) await judge(header(response, "PWA-Viewer"), response);
      resolve(response ?? (await (unsaved ? unsavedResponse(event.request, unsaved) : queuedResponse(write))));
      await settle(entry, Boolean(response));
    });
    event.waitUntil(sending.then(() => drain()));
  });
}

async function entryFor({ request, clientId }: FetchEvent, body: Blob, createdAt: number): Promise<Entry> {
  const { method, url, referrer } = request;
  const form = request.mode === "navigate";
  const entry: Omit<Entry, "id"> = {
    method,
    url,
    referrer,
    form,
    createdAt,
    key: header(request, "Idempotency-Key") || crypto.randomUUID(),
    headers: [...request.headers],
    size: body.size,
    caller: [clientId, method, url, boundaryOf(request.headers) ? "multipart" : body.size].join(),
    viewer: await currentViewer(),
    page: (form ? referrer : (await sw.clients.get(clientId))?.url) ?? "",
    state: "waiting",
    attempts: 0,
    fields: [],
  };
  // The database gives it its id.
  return entry as Entry;
}

async function takeWrite(event: FetchEvent): Promise<Response> {
  const createdAt = Date.now();
  const judge = watchViewer(event.request);
  const reading = isUnqueued(parseUrl(event.request.url)).then((skip) => (skip ? undefined : event.request.blob()));
  // One at a time, so that entries are stored in the order the page made them.
  const admitted = arrivals.then(async (): Promise<{ answer: Promise<Response> }> => {
    const body = await reading;
    if (!body) return { answer: guardForm(event) ?? fetch(event.request) };
    const entry = await entryFor(event, body, createdAt);
    if (await isCutShort(event.request.headers, body)) {
      losesMultipart = true;
      return { answer: unsavedResponse(event.request, "incomplete") };
    }
    const joined = await joinEarlierPress(entry, body);
    if (joined) return joined;
    const unsaved = await enqueue(entry, body).catch((): UnsavedReason => "storage");
    return { answer: answerEveryPress(entry, body, answerWrite({ event, entry, body, judge, unsaved })) };
  });
  arrivals = admitted.catch(ignore);
  return (await admitted).answer;
}

export function interceptWrite(event: FetchEvent): Promise<Response> | undefined {
  const { request } = event;
  const url = parseUrl(request.url);
  if (!WRITE_METHODS.includes(request.method) || !isOwnRequest(request) || !navigator.locks) return;
  if (!matches(settings.outbox as string, url) || ACCOUNT_ROUTE.test(url.pathname) || isOwnFile(url)) return;
  return losesMultipart && boundaryOf(request.headers) ? undefined : takeWrite(event);
}
