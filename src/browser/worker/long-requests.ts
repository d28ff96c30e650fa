import { ignore } from "../shared/ignore.ts";
import { SECOND, sleep, within } from "../shared/time.ts";
import { serverAnswers } from "./connection.ts";
import { askAgain } from "./hand-back.ts";
import { header } from "./http.ts";
import type { Job, Outcome } from "./job.ts";
import { followsLink, keyFor } from "./keys.ts";
import { sw } from "./scope.ts";
import { DATA, forget } from "./shelves.ts";

// A request that stays in our hands holds a connection after its page has gone, and delays an update of the worker.

const CHECK_EVERY = SECOND / 2;
const LONG_POLL_AFTER = 2 * SECOND;

/** Paths seen to be streams or long polls, which are left to the browser from then on. */
export const longRunning = new Set<string>();

/** Its answer is news only once, so it is not saved either. */
function markLongPoll(job: Job): void {
  longRunning.add(job.url.pathname);
  job.shelf = undefined;
  forget(DATA, keyFor(job.request)).catch(ignore);
}

/** Only a page whose navigation we saw is sure to be among the clients while it is open. */
const pageHasGone = async ({ event, visit }: Job): Promise<boolean> =>
  visit.release !== undefined && !(await sw.clients.get(event.clientId));

/** Redirected rather than failed, so that a page which does still want it, as after Back, asks again. */
function letGo(job: Job): Outcome {
  job.controller.abort();
  // This worker must see the request return.
  job.event.waitUntil(sleep(CHECK_EVERY));
  return { kind: "fresh", response: askAgain(job.request) };
}

export async function watchLongRequest(job: Job, answering: Promise<Outcome>): Promise<Outcome> {
  const isData = job.shelf === DATA && !followsLink(job.request);
  let pinged = false;
  let outcome = await within(CHECK_EVERY, answering);
  while (!outcome) {
    const delaysUpdate = longRunning.has(job.url.pathname) && sw.registration.waiting;
    if (delaysUpdate || (await pageHasGone(job))) return letGo(job);
    if (isData && !pinged && Date.now() - job.arrivedAt > LONG_POLL_AFTER) {
      pinged = true;
      if ((await Promise.race([answering, serverAnswers()])) === true) markLongPoll(job);
    }
    outcome = await within(CHECK_EVERY, answering);
  }
  const { response } = outcome;
  if (isData && response && /stream|ndjson/.test(header(response, "Content-Type"))) {
    if (!header(response, "Content-Length")) longRunning.add(job.url.pathname);
  }
  return outcome;
}
