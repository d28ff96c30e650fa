import { isWebKit } from "../shared/engine.ts";
import { ignore } from "../shared/ignore.ts";
import { SECOND } from "../shared/time.ts";
import { STATUS } from "./http.ts";
import { parseUrl, sw } from "./scope.ts";

// A worker that has taken a GET cannot let go of it. It can redirect it to the same URL, and leave that one alone.

const REDIRECT_TIME = 5 * SECOND;
const handedBack = new Map<string, number>();

export const askAgain = (request: Request): Response => Response.redirect(request.url, STATUS.temporaryRedirect);

export async function handBack(request: Request): Promise<Response> {
  // Or the browser would send the navigation twice more.
  if (request.mode === "navigate") await sw.registration.navigationPreload?.disable();
  handedBack.set(parseUrl(request.url).href, Date.now() + REDIRECT_TIME);
  return askAgain(request);
}

/**
 * Navigation preload sends each navigation while the worker is still starting. WebKit may send it a second time if
 * the worker reads the answer, and ignores its Clear-Site-Data.
 */
export async function setUpPreload(): Promise<void> {
  await sw.registration.navigationPreload?.[isWebKit ? "disable" : "enable"]().catch(ignore);
}

export function wasHandedBack(event: FetchEvent, url: URL): boolean {
  const until = handedBack.get(url.href);
  if (until === undefined) return false;
  handedBack.delete(url.href);
  event.waitUntil(setUpPreload());
  return Date.now() < until;
}
