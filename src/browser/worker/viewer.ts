import { ignore } from "../shared/ignore.ts";
import { SECOND } from "../shared/time.ts";
import { probe } from "./connection.ts";
import { features } from "./feature.ts";
import { header } from "./http.ts";
import { hasCachedRedirect } from "./http-cache.ts";
import { tell } from "./scope.ts";
import { deleteCaches, deleteMemo, isPersonal, ourCaches, readMemo, writeMemo } from "./storage.ts";

// Who is signed in. A worker cannot see cookies, so the server stamps its answers with a digest: the "viewer".

export interface ViewerChange {
  viewer: string;
  /** Set if this is not another person, but the new stamp of the one whom version 0.1 knew by this one. */
  formerStamp?: string | undefined;
}

interface Known {
  viewer: string;
  /** Whether version 0.1 wrote it down. */
  isInherited?: boolean;
}

export const ANONYMOUS = "anonymous";
const VIEWER_TIMEOUT = 5 * SECOND;
/** Where the server has to guess who it is, its stamp is keyed, and longer. Version 0.1 takes no notice of those. */
const KEYED_STAMP = /^[\da-f]{32}$/;

export const namesViewer = (stamp: string): boolean =>
  stamp === ANONYMOUS || /^[\da-f]{16}$/.test(stamp) || KEYED_STAMP.test(stamp);

let known: Promise<Known> | undefined;
let checks: Promise<unknown> = Promise.resolve();

async function readKnown(): Promise<Known> {
  const memo = await readMemo("viewer");
  return { viewer: (await memo?.text().catch(ignore)) ?? ANONYMOUS, isInherited: memo && !header(memo, "PWA-Format") };
}

function knownViewer(): Promise<Known> {
  known ??= readKnown();
  return known;
}

/** Another worker may have seen a change since. */
export function rereadViewer(): void {
  known = undefined;
}

/** Waits while a change of viewer is being checked, so that nothing is served in between. */
export const currentViewer = async (): Promise<string> => (await checks.then(knownViewer)).viewer;

const wipePersonal = async (): Promise<unknown> => deleteCaches((await ourCaches()).filter(isPersonal));

async function changeViewer(viewer: string): Promise<void> {
  const before = await knownViewer();
  if (viewer === before.viewer && !before.isInherited) return;
  known = Promise.resolve({ viewer });
  // With the disk full, the earlier person must at least not stay on record.
  await writeMemo("viewer", new Response(viewer, { headers: { "PWA-Format": "2" } })).catch(() => deleteMemo("viewer"));
  if (viewer === before.viewer) return;
  await wipePersonal();
  tell({ type: "viewer" });
  const isRestamped = before.isInherited && before.viewer !== ANONYMOUS && KEYED_STAMP.test(viewer);
  const change = { viewer, formerStamp: isRestamped ? before.viewer : undefined };
  await Promise.allSettled(features.map((feature) => feature.viewerChanged?.(change)));
}

function inTurn(check: () => Promise<unknown>): Promise<unknown> {
  checks = checks.then(check).catch(ignore);
  return checks;
}

/** Who the server says is signed in. Undefined if it cannot be reached, or cannot tell. */
export async function askServer(): Promise<string | undefined> {
  const response = await probe("viewer", VIEWER_TIMEOUT);
  const viewer = response && header(response, "PWA-Viewer");
  return viewer && namesViewer(viewer) ? viewer : undefined;
}

/** Asks the server, and takes its word. */
export async function confirmViewer(): Promise<string | undefined> {
  // Outside the queue, so that a dead connection does not hold up saved pages.
  const before = await currentViewer();
  // Until their sign-out has been sent, the server takes the person to be there still.
  const viewer = (await readMemo("sign-out")) ? undefined : await askServer();
  await inTurn(async () => viewer && before === (await knownViewer()).viewer && changeViewer(viewer));
  return viewer;
}

/** A stamp may come from a cache or from a request that began before a sign-out, so the server has the say. */
export const checkStamp = (stamp: string, believable: boolean): Promise<unknown> =>
  inTurn(async () => {
    if (stamp === (await knownViewer()).viewer) return;
    const viewer = (await askServer()) ?? (believable && stamp);
    if (viewer) await changeViewer(viewer);
  });

/** A redirect hides its stamp and may be a sign-out. With no answer, assume that it was, unless it needed no server. */
export const checkRedirect = (request?: Request): Promise<unknown> =>
  inTurn(async () => {
    const viewer = await askServer();
    if (viewer) await changeViewer(viewer);
    else if (!request || !(await hasCachedRedirect(request))) await wipePersonal();
  });

export const forgetPersonalCopies = (): Promise<unknown> => inTurn(wipePersonal);

export const assumeSignedOut = (): Promise<unknown> => inTurn(() => changeViewer(ANONYMOUS));
