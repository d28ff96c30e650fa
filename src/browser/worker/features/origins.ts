import { SECOND } from "../../shared/time.ts";
import type { Feature } from "../feature.ts";
import { handBack } from "../hand-back.ts";
import type { Job, Outcome, Purpose } from "../job.ts";
import { isOwnOrigin, parseUrl, settings } from "../scope.ts";
import { ASSETS, type Shelf } from "../shelves.ts";
import { networkFirst } from "../strategies/network-first.ts";

const FOREIGN: Shelf = { ...ASSETS, name: "assets.foreign", opaque: true, isForeign: true };
/** Our pings say nothing of another server. */
const FOREIGN_PATIENCE = 4 * SECOND;

function isKeptOrigin(url: URL, purpose: Purpose, referrer: string): boolean {
  // A font sheet often names a third origin, and browsers differ on whether a font's referrer says so.
  if (purpose === "font") return true;
  if (purpose !== "style" && purpose !== "script") return false;
  if (settings.origins.includes(url.origin)) return true;
  return purpose === "style" && referrer !== "" && settings.origins.includes(parseUrl(referrer).origin);
}

/** A CSP that a proxy puts on sw.js can forbid us what the page is allowed, so the browser gets a try of its own. */
async function fromOtherOrigin(job: Job): Promise<Outcome> {
  const outcome = await networkFirst(job);
  if (outcome.kind !== "failed" || outcome.trouble !== "offline") return outcome;
  return { kind: "fresh", response: await handBack(job.request) };
}

/** `cache.origins`: styles, scripts and fonts from a CDN. */
export const origins: Feature = {
  plan(url, purpose, referrer) {
    if (isOwnOrigin(url) || !isKeptOrigin(url, purpose, referrer)) return;
    return { strategy: fromOtherOrigin, shelf: FOREIGN, timeout: FOREIGN_PATIENCE };
  },
};
