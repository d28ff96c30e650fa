import type { Trouble } from "../protocol.ts";
import { firstAnswer } from "./feature.ts";
import { jsonResponse, STATUS } from "./http.ts";
import type { Failed, Job } from "./job.ts";
import { followsLink } from "./keys.ts";
import { ownPage, type Rewording } from "./own-pages.ts";
import { currentOwner } from "./ownership.ts";
import { findFile } from "./release.ts";
import { settings } from "./scope.ts";

// What is given when there is neither an answer nor a saved copy.

/** One of this release's files in place of what was asked for, under the status that fits. */
export async function standIn(url: string | undefined, status: number): Promise<Response | undefined> {
  const file = url && (await findFile(url));
  return file ? new Response(file.body, { status, headers: file.headers }) : undefined;
}

/** With the server gone, style.css is the best there is for style.css?v=3. */
export const nearestFile = async ({ url, visit }: Job): Promise<Response | undefined> =>
  (await findFile(url.href, visit.release, true)) ?? findFile(url.href, undefined, true);

async function offlineWording(trouble: Trouble): Promise<Rewording> {
  const words: Rewording =
    trouble === "offline" ? {} : { offlineTitle: "notAnswering", offlineMessage: "unansweredMessage" };
  if ((await currentOwner()) !== undefined) return words;
  return { ...words, offlineMessage: settings.signedIn ? "installToKeepMessage" : "notKeptMessage" };
}

/** Has Turbo or htmx leave the link to the browser, which then gets the offline page. */
function navigateInstead({ request }: Job): Response {
  const html = '<html><head><meta name="turbo-visit-control" content="reload"></head><body></body></html>';
  return new Response(html, { headers: { "Content-Type": "text/html", "HX-Redirect": request.url } });
}

export async function forFailure(job: Job, outcome: Failed): Promise<Response> {
  const replacement = (await nearestFile(job)) ?? (await firstAnswer((feature) => feature.standIn?.(job, outcome)));
  if (replacement) return replacement;
  if (job.purpose === "page") {
    const page = await ownPage("offline.html", STATUS.unavailable, await offlineWording(outcome.trouble));
    return page ?? outcome.response ?? Response.error();
  }
  if (followsLink(job.request)) return navigateInstead(job);
  if (outcome.response) return outcome.response;
  if (job.purpose !== "data") return Response.error();
  return jsonResponse(STATUS.unavailable, { error: "offline", offline: true });
}
