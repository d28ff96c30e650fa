import { SECOND, sleep, within } from "../shared/time.ts";
import { isOwnOrigin, parseUrl, sw } from "./scope.ts";

// Many apps keep the session in a cookie, and the last answer to arrive sets it. An answer to a request of ours that
// crossed a sign-in, a sign-out or a form would put the old session back. So ours give way to the person's.

const MAX_WAIT = 5 * SECOND;
const MAX_RESTARTS = 2;
/** A session may be saved between an answer's headers and its last byte. */
const AFTER_HEADERS = { page: SECOND, write: SECOND / 10 };

/** Which of the person's requests one of ours gives way to. */
type GivesWayTo = (request: Request) => boolean;

const ours = new Map<AbortController, GivesWayTo>();
const theirs = new Map<Request, Promise<unknown>>();
const arrivingPages = new EventTarget();

/** Our script runs in a page only once all of it has come. */
export const notePageIsWhole = (clientId: string): boolean => arrivingPages.dispatchEvent(new Event(clientId));

function afterHeaders({ resultingClientId }: FetchEvent): Promise<unknown> {
  if (!resultingClientId) return sleep(AFTER_HEADERS.write);
  const signal = AbortSignal.timeout(AFTER_HEADERS.page);
  return new Promise((resolve) => {
    arrivingPages.addEventListener(resultingClientId, resolve, { signal });
    signal.addEventListener("abort", resolve);
  });
}

export const isWrite = ({ method, url }: Request): boolean =>
  !["GET", "HEAD", "OPTIONS"].includes(method) && isOwnOrigin(parseUrl(url));

/** What is left to the browser ends unseen. A navigation has ended when its page is there. */
const likelyEnd = ({ resultingClientId }: FetchEvent): Promise<unknown> =>
  resultingClientId ? sw.clients.get(resultingClientId).then((page) => page ?? sleep(SECOND)) : sleep(SECOND);

/** Call with every request, and our answer to it if there is one. */
export function watchForeground(event: FetchEvent, answer: Promise<Response> | undefined): void {
  const { request } = event;
  if (request.destination !== "document" && (!isWrite(request) || request.keepalive)) return;
  for (const [controller, givesWayTo] of ours) if (givesWayTo(request)) controller.abort();
  const ended = Promise.allSettled([within(MAX_WAIT, answer ?? likelyEnd(event))]).then(() => afterHeaders(event));
  theirs.set(request, ended);
  ended.then(() => theirs.delete(request));
}

/** Also waits for those that start meanwhile, since a Map's loop reaches what is added to it. */
async function foregroundIsQuiet(givesWayTo: GivesWayTo): Promise<void> {
  for (const [request, ended] of theirs) if (givesWayTo(request)) await ended;
}

/** Sends when none of the person's requests is on its way, and again if one starts meanwhile. */
export async function givingWay<Answer>(
  send: (controller: AbortController) => Promise<Answer>,
  givesWayTo: GivesWayTo = () => true,
): Promise<Answer> {
  for (let restarts = 0; ; restarts++) {
    await within(MAX_WAIT, foregroundIsQuiet(givesWayTo));
    const controller = new AbortController();
    ours.set(controller, givesWayTo);
    try {
      return await send(controller);
    } catch (error) {
      if (controller.signal.reason?.name !== "AbortError" || restarts === MAX_RESTARTS) throw error;
    } finally {
      ours.delete(controller);
    }
  }
}
