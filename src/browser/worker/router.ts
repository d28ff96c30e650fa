import { firstAnswer } from "./feature.ts";
import { wasHandedBack } from "./hand-back.ts";
import { header } from "./http.ts";
import { type Plan, type Purpose, purposeOf } from "./job.ts";
import { longRunning } from "./long-requests.ts";
import { mendMovedForm } from "./moved-forms.ts";
import { isRemoved } from "./other-project.ts";
import { releaseFiles } from "./release.ts";
import { answerNavigation, answerSubresource } from "./respond.ts";
import { isOwnFile, isOwnOrigin, matches, parseUrl, settings } from "./scope.ts";
import { ASSETS, DATA, PAGES } from "./shelves.ts";
import { fromRelease } from "./strategies/from-release.ts";
import { networkFirst } from "./strategies/network-first.ts";

// While the server answers, HTTP decides: every request goes out as the page made it, through the browser's own
// cache, and a saved copy stands in only for a failure. A release's files are the exception, as the server vouches
// for their bytes.

const ASSET_PURPOSES = ["script", "style", "image", "font", "json", "worker", "sharedworker"];

function defaultPlan(url: URL, purpose: Purpose): Plan | undefined {
  if (!isOwnOrigin(url)) return;
  if (releaseFiles.has(url.href) && (purpose !== "page" || isOwnFile(url))) {
    return { strategy: fromRelease, shelf: ASSETS, revalidate: true };
  }
  if (purpose === "page") return { strategy: networkFirst, shelf: PAGES };
  if (ASSET_PURPOSES.includes(purpose)) return { strategy: networkFirst, shelf: ASSETS };
  if (purpose === "data" && !longRunning.has(url.pathname) && !isOwnFile(url)) {
    return { strategy: networkFirst, shelf: DATA };
  }
}

/** Nothing: the request is left to the browser. */
export function planFor(url: URL, purpose: Purpose): Plan | undefined {
  // Navigation preload has sent the request by now, so leaving a page to the browser would send it twice.
  if (matches(settings.exclude, url)) return purpose === "page" ? { strategy: networkFirst } : undefined;
  return firstAnswer((feature) => feature.plan?.(url, purpose)) ?? defaultPlan(url, purpose);
}

/** An event stream never ends, and a `keepalive` request must outlive its page. */
const isForBrowser = (request: Request): boolean =>
  request.method !== "GET" || request.keepalive || header(request, "Accept").includes("event-stream");

export function route(event: FetchEvent): Promise<Response> | undefined {
  const { request } = event;
  const url = parseUrl(request.url);
  if (isRemoved || wasHandedBack(event, url)) return;
  const taken = mendMovedForm(event) ?? firstAnswer((feature) => feature.intercept?.(event));
  if (taken || isForBrowser(request)) return taken;
  const purpose = purposeOf(request);
  const plan = planFor(url, purpose);
  return plan && (purpose === "page" ? answerNavigation(event, plan) : answerSubresource(event, plan));
}
