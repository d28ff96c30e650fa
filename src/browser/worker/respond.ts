import { isTroubled } from "./connection.ts";
import { firstAnswer } from "./feature.ts";
import { header, isHtml, isNoStore, jsonResponse, STATUS } from "./http.ts";
import { flightOf } from "./in-flight.ts";
import { createJob, type Job, type Outcome, type Plan } from "./job.ts";
import { awaitLatePage, takeLatePage } from "./late-pages.ts";
import { watchLongRequest } from "./long-requests.ts";
import { leaveIfReplaced } from "./other-project.ts";
import { findFile } from "./release.ts";
import { ownUrl } from "./scope.ts";
import { standIn } from "./stand-in.ts";
import { noteVisit, visitFrom, visitOf } from "./visits.ts";

// Runs a plan, and turns its outcome into a response.

/** With the server gone, style.css is the best there is for style.css?v=3. */
const nearestFile = async ({ url, visit }: Job): Promise<Response | undefined> =>
  (await findFile(url.href, visit.release, true)) ?? findFile(url.href, undefined, true);

async function toResponse(job: Job, outcome: Outcome): Promise<Response> {
  const appsOwn = (): Promise<Response | undefined> | undefined => firstAnswer((each) => each.standIn?.(job, outcome));
  if (outcome.kind !== "failed") return (await appsOwn()) ?? outcome.response;
  const replacement = (await nearestFile(job)) ?? (await appsOwn());
  if (replacement) return replacement;
  if (job.purpose === "page") {
    const page = ownUrl(outcome.trouble === "offline" ? "offline.html" : "unanswered.html");
    return (await standIn(page, STATUS.unavailable)) ?? outcome.response ?? Response.error();
  }
  if (outcome.response) return outcome.response;
  return job.purpose === "data"
    ? jsonResponse(STATUS.unavailable, { error: "offline", offline: true })
    : Response.error();
}

export async function answerNavigation(event: FetchEvent, plan: Plan): Promise<Response> {
  const job = createJob(flightOf(event), plan, {});
  const late = await takeLatePage(job.url);
  const outcome: Outcome = late ? { kind: "fresh", response: late } : await job.strategy(job);
  if (outcome.kind === "fresh") await leaveIfReplaced(outcome.response);
  const response = await toResponse(job, outcome);

  const visit = { ...visitFrom(response), noStore: isNoStore(response) };
  if (outcome.kind !== "fresh") visit.trouble = outcome.trouble;
  if (outcome.kind === "saved" && outcome.trouble) visit.savedAt = Number(header(response, "PWA-Saved"));
  event.waitUntil(noteVisit(event.resultingClientId, visit));
  // Navigation preload has asked the server whatever the strategy, and its answer may show a change of viewer.
  event.waitUntil(visit.trouble === "slow" ? awaitLatePage(job) : job.network({ store: false }));
  return response;
}

/** A saved page's code and styles must be those it was saved with, and its images need not each wait for the network. */
async function savedWithPage(job: Job): Promise<Outcome | undefined> {
  const { visit, purpose, shelf } = job;
  if (!visit.savedAt || !shelf || purpose === "data" || (purpose === "image" && !isTroubled())) return;
  const response = (await job.saved()) ?? (await nearestFile(job));
  return response && { kind: "saved", response };
}

/** A script may sign someone in, or swap in HTML from a newer release, without a navigation. */
function followScript({ event, visit }: Job, response: Response): void {
  if (!header(response, "PWA-Viewer")) return;
  const next = visitFrom(response);
  if (!isHtml(response)) next.release = visit.release;
  if (next.open !== visit.open || next.release !== visit.release) event.waitUntil(noteVisit(event.clientId, next));
}

export async function answerSubresource(event: FetchEvent, plan: Plan): Promise<Response> {
  const job = createJob(flightOf(event), plan, await visitOf(event.clientId));
  const outcome = (await savedWithPage(job)) ?? (await watchLongRequest(job, job.strategy(job)));
  if (job.purpose === "data" && outcome.kind === "fresh") followScript(job, outcome.response);
  return toResponse(job, outcome);
}
