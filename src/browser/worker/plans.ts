import { firstAnswer } from "./feature.ts";
import type { Plan, Purpose } from "./job.ts";
import { longRunning } from "./long-requests.ts";
import { fromOwnPages, fromWording } from "./own-pages.ts";
import { releaseFiles } from "./release.ts";
import { isOwnFile, isOwnOrigin, matches, ownUrl, settings } from "./scope.ts";
import { ASSETS, DATA, PAGES } from "./shelves.ts";
import { fromRelease } from "./strategies/from-release.ts";
import { networkFirst } from "./strategies/network-first.ts";

// While the server answers, HTTP decides: every request goes out as the page made it, through the browser's own
// cache, and a saved copy stands in only for a failure. A release's files are the exception, as the server vouches
// for their bytes.

const ASSET_PURPOSES = ["script", "style", "image", "font", "json", "worker", "sharedworker"];

function defaultPlan(url: URL, purpose: Purpose): Plan | undefined {
  if (!isOwnOrigin(url)) return;
  if (purpose === "page") {
    return isOwnFile(url) && releaseFiles.has(url.origin + url.pathname) && url.pathname.endsWith(".html")
      ? { strategy: fromOwnPages }
      : { strategy: networkFirst, shelf: PAGES };
  }
  if (releaseFiles.has(url.href)) return { strategy: fromRelease, shelf: ASSETS, revalidate: true };
  if (url.pathname.startsWith(ownUrl("text/"))) return { strategy: fromWording };
  if (ASSET_PURPOSES.includes(purpose)) return { strategy: networkFirst, shelf: ASSETS };
  if (purpose === "data" && !longRunning.has(url.pathname) && !isOwnFile(url)) {
    return { strategy: networkFirst, shelf: DATA };
  }
}

/** Nothing: the request is left to the browser. */
export function planFor(url: URL, purpose: Purpose, referrer = ""): Plan | undefined {
  // Navigation preload has sent the request by now, so leaving a page to the browser would send it twice.
  if (matches(settings.exclude, url)) return purpose === "page" ? { strategy: networkFirst } : undefined;
  return firstAnswer((feature) => feature.plan?.(url, purpose, referrer)) ?? defaultPlan(url, purpose);
}
