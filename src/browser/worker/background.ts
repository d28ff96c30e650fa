import { ignore } from "../shared/ignore.ts";
import { MINUTE, SECOND } from "../shared/time.ts";
import { header, retryAfter, STATUS } from "./http.ts";
import { isOwnFile, isOwnOrigin, ownUrl, parseUrl } from "./scope.ts";

// Requests of our own accord. They must never cost the person a page, so they are few at a time and heed rate limits.

const AT_A_TIME = 3;
const PAUSE = MINUTE;
const BACKGROUND_TIMEOUT = 2 * MINUTE;
/** The HTTP cache makes us wait for as long as an endless response is being written to it. */
const HTTP_CACHE_TIMEOUT = 2 * SECOND;

/** Tells the server to keep flash messages for the person's next page. */
export const BACKGROUND = { "PWA-Background": "1" };

let pausedUntil = 0;
let httpCacheIsReadable: Promise<boolean> | undefined;

export const isPaused = (): boolean => Date.now() < pausedUntil;

/** Where the server says how much of its allowance is left, half of it is left to the person. */
function isNearLimit(response: Response): boolean {
  const figure = (name: string): number =>
    Number.parseInt(header(response, `RateLimit-${name}`) || header(response, `X-RateLimit-${name}`), 10);
  return figure("Remaining") < figure("Limit") / 2;
}

export function heedRateLimit(response: Response): void {
  if (response.status === STATUS.tooManyRequests) pausedUntil = retryAfter(response) || Date.now() + PAUSE;
}

/** Gives nothing while the server wants a rest, and rejects if it cannot be reached. */
export async function fetchInBackground(
  url: string,
  init: RequestInit,
  controller = new AbortController(),
): Promise<Response | undefined> {
  // Our own files are few, and the worker cannot be installed without them.
  const asksApp = isOwnOrigin(parseUrl(url)) && !isOwnFile(parseUrl(url));
  if (asksApp && isPaused()) return;
  setTimeout(() => controller.abort(new DOMException("No answer", "TimeoutError")), BACKGROUND_TIMEOUT);
  const response = await fetch(url, { ...init, signal: controller.signal });
  if (asksApp && isNearLimit(response)) pausedUntil = Date.now() + PAUSE;
  if (asksApp) heedRateLimit(response);
  return response;
}

export async function fewAtATime<Item>(items: Item[], work: (item: Item) => Promise<unknown>): Promise<void> {
  const queue = items.values();
  const workThrough = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: AT_A_TIME }, workThrough));
}

function readHttpCache(url: string, credentials: RequestCredentials): Promise<Response | undefined> {
  const signal = AbortSignal.timeout(HTTP_CACHE_TIMEOUT);
  return fetch(url, { cache: "only-if-cached", mode: "same-origin", credentials, signal }).catch(ignore);
}

/** Whatever the browser's HTTP cache holds, however old. The server is never asked. */
export async function fromHttpCache(url: string): Promise<Response | undefined> {
  // WebKit with no disk cache, as in a private window, asks the server after all. A ping is never cached, so it tells.
  httpCacheIsReadable ??= readHttpCache(ownUrl("ping"), "same-origin").then((answer) => !answer?.ok);
  if (!(await httpCacheIsReadable)) return;
  // Under `Vary: Cookie`, a page that set the first cookie is filed under having none.
  for (const credentials of ["same-origin", "omit"] as const) {
    const cached = await readHttpCache(url, credentials);
    if (cached?.ok) return cached;
  }
}
