import { ignore } from "../../shared/ignore.ts";
import { MINUTE, SECOND, sleep, within } from "../../shared/time.ts";
import type { Feature } from "../feature.ts";
import { header } from "../http.ts";
import { flightOf, forward } from "../in-flight.ts";
import { SIGN_OUT, watchViewer } from "../ownership.ts";
import { isOwnOrigin, matches, parseUrl, settings, sw } from "../scope.ts";
import { confirmViewer } from "../viewer.ts";

async function passOn(event: FetchEvent): Promise<Response> {
  const judge = watchViewer(event.request);
  const response = await forward(flightOf(event)).catch(ignore);
  if (response) await judge(header(response, "PWA-Viewer"), response);
  return response ?? Response.error();
}

/** The browser sends it, so its answer goes unseen. We ask who is there once the next page has opened. */
async function askAfterwards({ request, resultingClientId }: FetchEvent): Promise<void> {
  watchViewer(request);
  await (resultingClientId ? within(MINUTE, sw.clients.get(resultingClientId)) : sleep(SECOND));
  await confirmViewer();
}

/** Uploads stay with the browser, which alone can report their progress. */
const isSmall = (request: Request): boolean => /^$|json|urlencoded|text\/plain/.test(header(request, "Content-Type"));

/** A sign-out need not be followed by any GET that we handle, so writes and excluded calls are watched as well. */
export const signOutWatch: Feature = {
  intercept(event) {
    const { request } = event;
    const url = parseUrl(request.url);
    const isRead = request.method === "GET" || request.method === "HEAD";
    const signsOut = SIGN_OUT.test(url.pathname);
    const isNavigation = request.mode === "navigate";
    if (!isOwnOrigin(url) || (isRead && (isNavigation || !signsOut || !matches(settings.exclude, url)))) return;
    if (!isNavigation && !request.keepalive && (signsOut || isSmall(request))) return passOn(event);
    if (isNavigation || signsOut) event.waitUntil(askAfterwards(event));
  },
};
