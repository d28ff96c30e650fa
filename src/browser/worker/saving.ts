import { ignore } from "../shared/ignore.ts";
import { actsWhenOpened } from "../shared/one-time.ts";
import { SECOND, within } from "../shared/time.ts";
import { showsFlash } from "./http.ts";
import type { Job } from "./job.ts";
import { type Candidate, isKeepable, keep } from "./keep.ts";
import { followsLink, keyFor, keyOf } from "./keys.ts";
import type { Owner } from "./ownership.ts";
import { planFor } from "./plans.ts";
import { noteRedirect, trailOf } from "./redirects.ts";
import { isOwnOrigin, parseUrl } from "./scope.ts";
import { fetchQuietly, storeAhead } from "./store-ahead.ts";

// Saves the answers to pages' own requests.

const WAIT_FOR_PAGE = 10 * SECOND;
const START_OF_PAGE = 4000;

export const pendingCopies = new Set<Promise<unknown>>();

const isWholePage = async (body: Blob): Promise<boolean> =>
  /<!doctype html|<html[\s>]/i.test(await body.slice(0, START_OF_PAGE).text());

/** "Item created" is true only once, so the page is fetched again without it. */
async function keepCleanCopy(candidate: Candidate): Promise<boolean> {
  const { url, response } = candidate;
  if (!isKeepable(candidate) || actsWhenOpened(url)) return false;
  // The session is saved as the page ends.
  await within(WAIT_FOR_PAGE, response.clone().blob());
  return Boolean(await storeAhead({ url, kind: "page" }, (wanted) => fetchQuietly(wanted, "same-origin")));
}

async function savePage(candidate: Candidate, cameFrom: string[], referrer: string): Promise<void> {
  const { url, response, owner } = candidate;
  if (!(await (showsFlash(response) ? keepCleanCopy(candidate) : keep(candidate)))) return;
  for (const from of cameFrom) await noteRedirect(from, url, owner as Owner, referrer, showsFlash(response));
}

/** What Turbo or htmx fetches for a link is a page like any other, unless the server sent a fragment. */
function saveFollowedLink({ request, visit }: Job, response: Response, owner: Owner | undefined): unknown {
  const url = parseUrl(response.url);
  const shelf = isOwnOrigin(url) && planFor(url, "page")?.shelf;
  if (!shelf) return;
  const candidate = { shelf, url: keyOf(url.href), response, owner, visit, isFinal: true, only: isWholePage };
  return savePage(candidate, response.redirected ? [request.url] : [], request.referrer);
}

/** Every copy of the response is made at once, before the page starts to read it. */
function save(job: Job, response: Response, owner: Owner | undefined): Promise<unknown> | undefined {
  const { event, request, purpose, shelf, visit } = job;
  const cameFrom = purpose === "page" ? trailOf(event, response) : [];
  if (!shelf) return;
  const candidate = { shelf, url: keyFor(request), response, owner, visit, request };
  if (purpose === "page") return savePage(candidate, cameFrom, request.referrer);
  const keepPart = (only?: Candidate["only"]): unknown => showsFlash(response) || keep({ ...candidate, only });
  if (!followsLink(request)) return Promise.resolve(keepPart());
  return Promise.all([saveFollowedLink(job, response, owner), keepPart(async (body) => !(await isWholePage(body)))]);
}

export function saveAnswer(job: Job, response: Response, owner: Owner | undefined): void {
  const saving = save(job, response, owner)?.catch(ignore);
  if (!saving) return;
  pendingCopies.add(saving);
  job.event.waitUntil(saving.then(() => pendingCopies.delete(saving)));
}
