import { isWebKit } from "../shared/engine.ts";
import { ignore } from "../shared/ignore.ts";
import { SECOND } from "../shared/time.ts";
import { features } from "./feature.ts";
import { STATUS } from "./http.ts";
import { parseUrl, sw } from "./scope.ts";
import { readMemo } from "./storage.ts";

// A worker that has taken a request cannot let go of it. It can redirect it to the same URL, and leave that one alone.

const REDIRECT_TIME = 5 * SECOND;
const handedBack = new Map<string, number>();

const lineOf = ({ method, url }: Request): string => `${method} ${parseUrl(url)}`;

export const askAgain = (request: Request): Response => Response.redirect(request.url, STATUS.temporaryRedirect);

export async function handBack(request: Request): Promise<Response> {
  // Or the browser would send the navigation twice more.
  if (request.mode === "navigate" && request.method === "GET") await sw.registration.navigationPreload?.disable();
  handedBack.set(lineOf(request), Date.now() + REDIRECT_TIME);
  return askAgain(request);
}

/**
 * Navigation preload sends each navigation while the worker is still starting. WebKit may send it a second time if
 * the worker reads the answer, and ignores its Clear-Site-Data.
 */
export async function setUpPreload(): Promise<void> {
  // It would also reach the server before a sign-out that waits.
  const isUnsafe = isWebKit || (await readMemo("sign-out"));
  const wouldRepeat = features.some((feature) => feature.holdsPage?.());
  await sw.registration.navigationPreload?.[isUnsafe || wouldRepeat ? "disable" : "enable"]().catch(ignore);
}

export function wasHandedBack(event: FetchEvent): boolean {
  const until = handedBack.get(lineOf(event.request));
  if (until === undefined) return false;
  handedBack.delete(lineOf(event.request));
  event.waitUntil(setUpPreload());
  return Date.now() < until;
}
