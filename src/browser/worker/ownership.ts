import { SIGN_OUT } from "../shared/one-time.ts";
import { mayBeFromCache } from "./http.ts";
import { parseUrl, settings } from "./scope.ts";
import { readMemo, writeMemo } from "./storage.ts";
import { ANONYMOUS, checkRedirect, checkStamp, currentViewer, forgetPersonalCopies, namesViewer } from "./viewer.ts";

// Whose a response is, and whose saved copies may be shown.

/** `ANYONE`, or a viewer's stamp. */
export type Owner = string;

/** Says who owns a response, given its viewer stamp. Nothing means that it must not be stored. */
export type Judge = (stamp: string, response: Response) => Promise<Owner | undefined>;

export const ANYONE = "";
/** The server's word for "possibly somebody's, but we cannot say whose". */
export const PRIVATE = "private";
/** Its word for a file that was sent before any session was read. */
export const PUBLIC = "public";

export const isForAnyone = (stamp: string): boolean => stamp === ANONYMOUS || stamp === PUBLIC;

let wasOpenedAsApp: Promise<boolean> | undefined;

/** Whether signed-in pages may be stored in this browser. Installing the app is a person's sign that it is their own. */
export async function keepsPersonal(): Promise<boolean> {
  if (settings.signedIn !== "installed") return settings.signedIn;
  wasOpenedAsApp ??= readMemo("installed").then(Boolean);
  return wasOpenedAsApp;
}

/** Says whether that changes anything. */
export async function noteOpenedAsApp(): Promise<boolean> {
  if (settings.signedIn !== "installed" || (await keepsPersonal())) return false;
  wasOpenedAsApp = Promise.resolve(true);
  await writeMemo("installed", new Response());
  return true;
}

/** Whose a page fetched now would be. Nothing if it could not be kept. */
export async function currentOwner(): Promise<Owner | undefined> {
  const viewer = await currentViewer();
  if (viewer === ANONYMOUS) return ANYONE;
  return (await keepsPersonal()) ? viewer : undefined;
}

/** Most personal first. */
export async function readableOwners(): Promise<Owner[]> {
  if (!(await keepsPersonal())) return [ANYONE];
  const viewer = await currentViewer();
  return viewer === ANONYMOUS ? [ANYONE] : [viewer, ANYONE];
}

const signsOut = (request: Request): boolean =>
  ["", "document"].includes(request.destination) && SIGN_OUT.test(parseUrl(request.url).pathname);

async function noticeChange(before: string, stamp: string, response: Response, request?: Request): Promise<unknown> {
  if (response.type === "opaqueredirect") return before !== ANONYMOUS && checkRedirect(request);
  if (stamp === PRIVATE) return request?.mode === "navigate" && checkStamp(stamp, false);
  if (!namesViewer(stamp)) return;
  const isFirstHand = request !== undefined && request.cache !== "force-cache" && !mayBeFromCache(response);
  return checkStamp(stamp, isFirstHand && before === (await currentViewer()));
}

/** Call as a request starts, and the result when it is answered. `request` is given if a page made it. */
export function watchViewer(request?: Request): Judge {
  // Someone who tries to sign out means to leave, whether or not the server can be reached.
  if (request && signsOut(request)) forgetPersonalCopies();
  const atStart = currentViewer();
  return async (stamp, response) => {
    const noticed = atStart.then((before) => noticeChange(before, stamp, response, request));
    // With nothing personal stored, the answer need not wait for the check.
    const mayKeep = await keepsPersonal();
    if (mayKeep) await noticed;
    if (isForAnyone(stamp)) return ANYONE;
    if (!mayKeep) return undefined;
    const now = await currentViewer();
    const isTheirs = stamp === now || (stamp === PRIVATE && now === (await atStart));
    return now !== ANONYMOUS && isTheirs ? now : undefined;
  };
}
