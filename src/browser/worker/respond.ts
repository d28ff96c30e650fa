import { isTroubled, SCRIPT_PATIENCE, unlessSilent } from "./connection.ts";
import { features, firstAnswer } from "./feature.ts";
import { header, isHtml, isNoStore, rewrap } from "./http.ts";
import { flightOf } from "./in-flight.ts";
import { createJob, type Job, type Outcome, type Plan } from "./job.ts";
import { awaitLatePage, takeLatePage } from "./late-pages.ts";
import { watchLongRequest } from "./long-requests.ts";
import { leaveIfReplaced } from "./other-project.ts";
import { keepsPersonal } from "./ownership.ts";
import { isSignedOutCopy } from "./saved-copies.ts";
import { signOutHere } from "./sign-out.ts";
import { forFailure, nearestFile } from "./stand-in.ts";
import { noteVisit, type Visit, visitFrom, visitOf } from "./visits.ts";

// Runs a plan, and turns its outcome into a response.

async function toResponse(job: Job, outcome: Outcome): Promise<Response> {
  if (outcome.kind === "failed") return forFailure(job, outcome);
  return (await firstAnswer((feature) => feature.standIn?.(job, outcome))) ?? outcome.response;
}

async function describeVisit(outcome: Outcome, response: Response): Promise<Visit> {
  const visit: Visit = { ...visitFrom(response), noStore: isNoStore(response) };
  if (outcome.kind === "fresh") {
    if (!(await keepsPersonal())) visit.unknownCookie = header(response, "PWA-Cookie");
    return visit;
  }
  visit.trouble = outcome.trouble;
  if (outcome.kind === "saved" && outcome.trouble) {
    visit.savedAt = Number(header(response, "PWA-Saved"));
    visit.isSignedOutCopy = await isSignedOutCopy(response);
  }
  return visit;
}

export async function answerNavigation(event: FetchEvent, plan: Plan): Promise<Response> {
  const job = createJob(flightOf(event), plan, {});
  const late = await takeLatePage(job.url);
  const outcome: Outcome = late ? { kind: "fresh", response: late } : await job.strategy(job);
  if (outcome.kind === "fresh") {
    await leaveIfReplaced(outcome.response);
    for (const feature of features) await feature.pageArrived?.(outcome.response);
  }
  const mayBeSignOut = outcome.kind === "failed" && job.request.destination === "document";
  const response = (mayBeSignOut && (await signOutHere(job.request))) || (await toResponse(job, outcome));

  const visit = await describeVisit(outcome, response);
  event.waitUntil(noteVisit(event.resultingClientId, visit));
  if (visit.trouble === "slow") event.waitUntil(awaitLatePage(job));
  // Navigation preload has asked the server whatever the strategy, and its answer may show a change of viewer.
  else if (plan.shelf) event.waitUntil(job.network({ store: false }));
  return response;
}

/** A saved page's code and styles must be those it was saved with, and none of its files may keep it blank. */
async function forSavedPage(job: Job): Promise<Outcome> {
  const mayBeStale = job.purpose !== "image" || isTroubled();
  const response = mayBeStale && job.shelf && ((await job.saved()) ?? (await nearestFile(job)));
  if (response) return { kind: "saved", response };
  return (await unlessSilent(job.strategy(job), SCRIPT_PATIENCE)) ?? { kind: "failed", trouble: "slow" };
}

/** A script may sign someone in, or swap in HTML from a newer release, without a navigation. */
function followScript({ event, visit }: Job, response: Response): void {
  if (!header(response, "PWA-Viewer")) return;
  const next = visitFrom(response);
  if (!isHtml(response)) next.release = visit.release;
  if (next.open !== visit.open || next.release !== visit.release) event.waitUntil(noteVisit(event.clientId, next));
}

/** The page does not see a redirect that we followed, and would go on using where it led for as long as that is fresh. */
function keepRedirectLive({ purpose }: Job, response: Response): Response {
  // Scripts and styles need their own URL, which a new response would lose.
  const isHidden = response.redirected && response.type === "basic" && (purpose === "image" || purpose === "font");
  return isHidden ? rewrap(response, { "Cache-Control": "no-cache" }) : response;
}

export async function answerSubresource(event: FetchEvent, plan: Plan): Promise<Response> {
  const job = createJob(flightOf(event), plan, await visitOf(event.clientId));
  const answering = job.visit.savedAt && job.purpose !== "data" ? forSavedPage(job) : job.strategy(job);
  const outcome = await watchLongRequest(job, answering);
  if (job.purpose === "data" && outcome.kind === "fresh") followScript(job, outcome.response);
  return keepRedirectLive(job, await toResponse(job, outcome));
}
