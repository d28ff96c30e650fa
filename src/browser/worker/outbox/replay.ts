import { ignore } from "../../shared/ignore.ts";
import { DAY, MINUTE, SECOND } from "../../shared/time.ts";
import { givingWay } from "../foreground.ts";
import { header, retryAfter, STATUS } from "../http.ts";
import { isOwnOrigin, parseUrl, tell } from "../scope.ts";
import { currentViewer } from "../viewer.ts";
import { refreshToken } from "../writes/csrf.ts";
import type { Draft } from "../writes/draft.ts";
import { ACCOUNT_ROUTE } from "./account-route.ts";
import { amendEntry, type Entry, getBody, getNote, removeEntries } from "./database.ts";
import { isWaiting, toItem, writeHooks } from "./entry.ts";
import { draftOf, transmit } from "./transmit.ts";
import { judgeReplay, redirectIn, type Verdict } from "./verdict.ts";

// Sends one waiting write, and notes what came of it.

/** The server keeps its records for 30 days. After that, a repeat could no longer be recognised. */
const RECORD_LIFETIME = 29 * DAY;
/** Each attempt is given this much longer than the last. */
const TIME_PER_ATTEMPT = 20 * SECOND;
const LONGEST_BACK_OFF = 5 * MINUTE;
const MAX_REDIRECTS = 4;
const MAX_REASON_LENGTH = 200;
/** One write that the server chokes on must not hold up the rest for ever. */
const MAX_ATTEMPTS = { serverError: 8, other: 30 };

/** Not the outbox's own writes, which wait for the replay. */
const isPageOrAccountRoute = ({ method, url }: Request): boolean =>
  method === "GET" || ACCOUNT_ROUTE.test(parseUrl(url).pathname);

/** Asking for a token can set the cookie that goes with it, and so spoil a form that the person has just opened. */
async function renewToken(entry: Entry, draft: Draft): Promise<void> {
  const sources = { page: entry.page, tokenUrl: await getNote<string>("tokenUrl") };
  await givingWay(async (controller) => {
    if ((await currentViewer()) !== entry.viewer) throw new Error("Its author has left");
    await refreshToken(draft, entry.fields, sources, controller);
  }, isPageOrAccountRoute);
}

async function replay(entry: Entry): Promise<Response | undefined> {
  const draft = await draftOf(entry, new Blob([await getBody(entry)]));
  await renewToken(entry, draft);
  // The server refuses it if someone else is signed in by now.
  draft.headers.set("PWA-Viewer", entry.viewer);
  if (!entry.sentAt) {
    // It cannot be a repeat, so the server may run it even with no store to record it in.
    draft.headers.set("PWA-Unsent", "1");
    entry.sentAt = Date.now();
    await amendEntry(entry.id, () => ({ sentAt: entry.sentAt }));
  }
  for (let hops = 0; hops < MAX_REDIRECTS; hops++) {
    const response = await transmit(entry, draft, { redirect: "manual" }, TIME_PER_ATTEMPT * (entry.attempts + 1));
    const redirect = response && redirectIn(response);
    if (!redirect || ![STATUS.temporaryRedirect, STATUS.permanentRedirect].includes(redirect.status)) return response;
    const target = new URL(redirect.location, draft.url);
    if (!isOwnOrigin(target) || /log.?in|sign.?in/i.test(target.pathname)) break;
    draft.url = target.href;
  }
  // Not applied, and sent somewhere we cannot follow.
  return new Response(null, { status: STATUS.unauthorized });
}

async function setBack(entry: Entry, verdict: Verdict, response: Response | undefined): Promise<void> {
  entry.notBefore = response ? retryAfter(response) : 0;
  entry.retryAt = Math.max(entry.notBefore, Date.now() + Math.min(SECOND * 2 ** entry.attempts, LONGEST_BACK_OFF));
  entry.attempts++;
  entry.status = response?.status;
  entry.reason = verdict.reason?.trim().slice(0, MAX_REASON_LENGTH);
  entry.awaitsSignIn = verdict.awaitsSignIn;
  entry.isHeldByServer = response && ["unavailable", "held"].includes(header(response, "PWA-Outcome"));
  entry.state = verdict.state as Entry["state"];
  const maxAttempts = entry.status === STATUS.serverError ? MAX_ATTEMPTS.serverError : MAX_ATTEMPTS.other;
  if (isWaiting(entry) && !entry.notBefore && entry.attempts >= maxAttempts) entry.state = "failed";
  // The page may have given it its words meanwhile.
  await amendEntry(entry.id, ({ label, labels }) => ({ ...entry, label, labels }));
  const needsPerson = entry.state === "failed" || entry.state === "uncertain";
  tell(needsPerson ? { type: "failed", item: toItem(entry) } : { type: "outbox" });
}

/** Says whether the next entry may go. */
export async function deliver(entry: Entry): Promise<boolean> {
  const tooOld = entry.sentAt && Date.now() - entry.sentAt > RECORD_LIFETIME;
  const response = tooOld ? undefined : await replay(entry).catch(ignore);
  const verdict = response && (await judgeReplay(entry, response.clone()).catch(ignore));
  if (!response || verdict?.state !== "applied") {
    await setBack(entry, verdict ?? { state: tooOld ? "uncertain" : "waiting" }, response);
    return !isWaiting(entry);
  }
  await writeHooks().applied?.(entry, response).catch(ignore);
  await removeEntries([entry.id]);
  tell({ type: "sent", item: toItem({ ...entry, status: response.status }) });
  return true;
}
