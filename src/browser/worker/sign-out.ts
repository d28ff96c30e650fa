import { ignore } from "../shared/ignore.ts";
import { SIGN_OUT } from "../shared/one-time.ts";
import { SECOND } from "../shared/time.ts";
import { reportConnection } from "./connection.ts";
import { setUpPreload } from "./hand-back.ts";
import { header, isFromGateway, STATUS } from "./http.ts";
import { signedOutUrl } from "./own-pages.ts";
import { watchViewer } from "./ownership.ts";
import { isOwnOrigin, parseUrl, tell } from "./scope.ts";
import { deleteMemo, readMemo, writeMemo } from "./storage.ts";
import { ANONYMOUS, askServer, assumeSignedOut, currentViewer } from "./viewer.ts";
import { confirmationIn } from "./writes/confirmation.ts";
import { readContents } from "./writes/contents.ts";
import { refreshToken } from "./writes/csrf.ts";

// Signing out with no server: the person's pages go at once, and the request is the first to be sent when it is back.

interface WaitingSignOut {
  viewer: string;
  method: string;
  url: string;
  headers: [string, string][];
  referrer: string;
  body: string;
}

const SIGN_OUT_TIMEOUT = 10 * SECOND;

let finishing: Promise<boolean> | undefined;
let wasRefused = false;

const isSignOut = ({ url }: Request): boolean => isOwnOrigin(parseUrl(url)) && SIGN_OUT.test(parseUrl(url).pathname);

/** Call for a request that could not be sent. If it was a sign-out, gives the way to the page that says so. */
export async function signOutHere(request: Request): Promise<Response | undefined> {
  const viewer = await currentViewer();
  if (!isSignOut(request) || viewer === ANONYMOUS) return;
  const { method, url, referrer } = request;
  const waiting = { viewer, method, url, referrer, headers: [...request.headers], body: await request.text() };
  await writeMemo("sign-out", new Response(JSON.stringify(waiting))).catch(ignore);
  finishing = undefined;
  await setUpPreload();
  // Open pages then watch for the server, and say when it is back.
  reportConnection("failed");
  await assumeSignedOut();
  return Response.redirect(signedOutUrl(), STATUS.seeOther);
}

async function sendSignOut({ method, url, headers, referrer, body }: WaitingSignOut): Promise<void> {
  const draft = { url, headers: new Headers(headers), body: new Blob([body]) };
  await refreshToken(draft, (await readContents(draft.headers, draft.body)).fields, { page: referrer });
  const signal = AbortSignal.timeout(SIGN_OUT_TIMEOUT);
  const init = { method, headers: draft.headers, body: body ? draft.body : null, referrer, signal };
  const response = await fetch(draft.url, { ...init, redirect: "manual" });
  if (isFromGateway(response)) throw new Error("The server is away");
  // The link may lead to a page that asks first, as django-allauth's does.
  const confirmation = method === "GET" && confirmationIn(await response.text(), draft.url);
  if (confirmation)
    await fetch(draft.url, { method: "POST", body: confirmation, referrer: url, redirect: "manual", signal });
}

async function completeSignOut(): Promise<boolean> {
  const waiting: WaitingSignOut | undefined = await (await readMemo("sign-out"))?.json();
  if (!waiting) return true;
  const viewer = await askServer();
  if (!viewer) return false;
  // Anyone else is not to be signed out.
  if (viewer === waiting.viewer) {
    await sendSignOut(waiting);
    wasRefused = (await askServer()) === waiting.viewer;
  }
  await deleteMemo("sign-out");
  await setUpPreload();
  tell({ type: "viewer" });
  return true;
}

/** False while a sign-out still waits, and nothing may be sent that would be answered as theirs. */
export function finishSignOut(): Promise<boolean> {
  finishing ??= completeSignOut()
    .catch(() => false)
    .then((isFinished) => {
      if (!isFinished) finishing = undefined;
      return isFinished;
    });
  return finishing;
}

/** True once, if the app turned the sign-out down. */
export function takeRefusedSignOut(): boolean {
  const result = wasRefused;
  wasRefused = false;
  return result;
}

async function passOnSignOut(request: Request): Promise<Response> {
  const judge = watchViewer(request);
  const response = await fetch(request.clone()).catch(ignore);
  if (response && !isFromGateway(response)) await judge(header(response, "PWA-Viewer"), response);
  else if (!(await askServer()) && (await signOutHere(request))) tell({ type: "signed-out" });
  return response ?? Response.error();
}

/** A sign-out by a script, which still gets the failure that it would have got. */
export function guardSignOutCall({ request }: FetchEvent): Promise<Response> | undefined {
  const isPrefetch = /prefetch/.test(header(request, "X-Sec-Purpose") + header(request, "Purpose"));
  const isCall = request.mode !== "navigate" && !request.destination && !request.keepalive && !isPrefetch;
  return isCall && isSignOut(request) ? passOnSignOut(request) : undefined;
}
