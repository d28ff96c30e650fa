import { isFirefox, isWebKit } from "../shared/engine.ts";
import { ignore } from "../shared/ignore.ts";
import { SECOND, within } from "../shared/time.ts";
import { isTroubled, reportConnection, serverIsReachable } from "./connection.ts";
import { handBack } from "./hand-back.ts";
import { header, isBareGatewayError, STATUS } from "./http.ts";
import { ownPage } from "./own-pages.ts";
import { isOwnRequest } from "./own-request.ts";
import { isOwnOrigin, parseUrl, settings, sw } from "./scope.ts";
import { finishSignOut, signOutHere } from "./sign-out.ts";

// A form that cannot be sent leaves the person on their page, with what they typed, rather than on an error page.

const WAIT_FOR_PAGES = SECOND;

/** To a navigation, this answer means "stay where you are". */
export const stayOnPage = (): Response => new Response(null, { status: STATUS.noContent });

/** The page that submitted this form, if it has our script, and whether it has the bar to say what happened. */
export async function submitterOf({ url }: Request): Promise<{ page: Client; hasBar: boolean } | undefined> {
  const ask = (page: Client): Promise<{ page: Client; hasBar: boolean }> =>
    new Promise((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => (data ? resolve({ page, hasBar: data.hasBar }) : reject());
      page.postMessage({ pwa: { type: "submitted", url } }, [port2]);
    });
  return within(WAIT_FOR_PAGES, Promise.any((await sw.clients.matchAll()).map(ask))).catch(ignore);
}

export async function notSent(request: Request): Promise<Response> {
  const submitter = await submitterOf(request);
  if (!submitter?.hasBar) return (await ownPage("unsaved.html", STATUS.unavailable)) ?? Response.error();
  submitter.page.postMessage({ pwa: { type: "not-sent", url: request.url } });
  return stayOnPage();
}

async function unsendable(request: Request): Promise<Response> {
  const isOurs = isOwnRequest(request) || (await submitterOf(request));
  return (isOurs && (await signOutHere(request))) || notSent(request);
}

/** The browser sends it, with its own headers and at its own pace, once we know that there is a server to take it. */
async function checkThenHandBack(request: Request): Promise<Response> {
  return (await serverIsReachable()) && (await finishSignOut()) ? handBack(request) : unsendable(request);
}

/** WebKit loses the body of a form that is handed back, so we send it. */
async function sendForm(request: Request): Promise<Response> {
  const response = (await finishSignOut()) ? await fetch(request.clone()).catch(ignore) : undefined;
  if (response && !isBareGatewayError(response)) return response;
  reportConnection("failed");
  return unsendable(request);
}

/** We may not send it, so with the server back the person has to press again. */
async function refuseInTrouble(request: Request): Promise<Response> {
  return (await serverIsReachable()) ? notSent(request) : unsendable(request);
}

/** Back or Forward to the result of a form, which must not send it again. */
export const revisitsForm = ({ method, mode, cache }: Request): boolean =>
  method === "POST" && mode === "navigate" && (cache === "force-cache" || cache === "only-if-cached");

/** Firefox has no copy of a result that came through us, and would post again unasked. The form's page is shown instead. */
export function answerRevisit({ cache, referrer }: Request): Promise<Response> | undefined {
  if (!isFirefox || cache !== "force-cache") return;
  return Promise.resolve(Response.redirect(referrer || settings.base, STATUS.seeOther));
}

export function guardForm({ request }: FetchEvent): Promise<Response> | undefined {
  if (request.method !== "POST" || request.mode !== "navigate" || !isOwnOrigin(parseUrl(request.url))) return;
  if (request.referrer && !isOwnOrigin(parseUrl(request.referrer))) return;
  // Firefox reloads the result of a form that was handed back with a GET, so while all is well it is left alone.
  if (isFirefox && !isTroubled()) return;
  if (!isWebKit) return checkThenHandBack(request);
  // Safari has been reported to lose uploads that pass through a worker.
  const isUpload = header(request, "Content-Type").startsWith("multipart/");
  if (isOwnRequest(request) && !isUpload) return sendForm(request);
  return isTroubled() ? refuseInTrouble(request) : undefined;
}
