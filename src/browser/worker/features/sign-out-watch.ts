import { ignore } from "../../shared/ignore.ts";
import { SIGN_OUT } from "../../shared/one-time.ts";
import { MINUTE, SECOND, sleep, within } from "../../shared/time.ts";
import type { Feature } from "../feature.ts";
import { header } from "../http.ts";
import { flightOf, forward } from "../in-flight.ts";
import { watchViewer } from "../ownership.ts";
import { isOwnOrigin, parseUrl, sw } from "../scope.ts";
import { finishSignOut } from "../sign-out.ts";
import { confirmViewer } from "../viewer.ts";

async function passOn(event: FetchEvent): Promise<Response> {
  const flight = flightOf(event);
  const judge = watchViewer(event.request);
  const response = (await finishSignOut()) ? await forward(flight).catch(ignore) : undefined;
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
function isSmall(request: Request): boolean {
  const type = header(request, "Content-Type");
  return type ? /json|urlencoded|text\/plain/.test(type) : !request.body;
}

/** A sign-out may have any URL, and need not be followed by a GET that we handle, so writes are watched as well. */
export const signOutWatch: Feature = {
  intercept(event) {
    const { request } = event;
    const url = parseUrl(request.url);
    if (!isOwnOrigin(url) || request.method === "GET" || request.method === "HEAD") return;
    const isForm = request.mode === "navigate";
    if (!isForm && !request.keepalive && isSmall(request)) return passOn(event);
    if (isForm || SIGN_OUT.test(url.pathname)) event.waitUntil(askAfterwards(event));
  },
};
