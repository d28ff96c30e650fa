import { abortAfter, MINUTE } from "../shared/time.ts";
import { header, retryAfter, STATUS } from "./http.ts";
import { isOwnFile, isOwnOrigin, parseUrl } from "./scope.ts";

// Requests of our own accord. They must never cost the person a page, so they are few at a time and heed rate limits.

const AT_A_TIME = 3;
const PAUSE = MINUTE;
const BACKGROUND_TIMEOUT = 2 * MINUTE;

/** Tells the server to keep flash messages for the person's next page. */
export const BACKGROUND = { "PWA-Background": "1" };

let pausedUntil = 0;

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
  abortAfter(BACKGROUND_TIMEOUT, controller);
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
