import { ignore } from "../shared/ignore.ts";
import { SECOND, within } from "../shared/time.ts";
import { features } from "./feature.ts";
import { setUpPreload } from "./hand-back.ts";
import { dropOtherProjectsCopies } from "./other-project.ts";
import { installWording } from "./own-pages.ts";
import { dropOldReleases, installRelease } from "./release.ts";
import { settings, sw } from "./scope.ts";
import { deleteCaches, forgetContents, isPersonal, ourCaches } from "./storage.ts";
import { confirmViewer, rereadViewer } from "./viewer.ts";

/** A page picks the moment to take over (see page/updates.ts). If none does, a fix must still get through. */
const WAIT_FOR_QUIET = 20 * SECOND;

let onQuiet: (value?: unknown) => void = ignore;
const quiet = new Promise((resolve) => {
  onQuiet = resolve;
});

export async function install(): Promise<void> {
  await Promise.all([installRelease(), installWording(), confirmViewer()]);
  await Promise.all(features.map((feature) => feature.install?.()));
  if (!settings.auto) return;
  sw.skipWaiting();
  if (sw.registration.active) await within(WAIT_FOR_QUIET, quiet);
}

export async function takeOver(): Promise<void> {
  onQuiet();
  sw.skipWaiting();
}

/** What an earlier config stored: under a rule that has gone, or while `cache.signedIn` was on. */
function isOrphan(cacheName: string): boolean {
  const rule = /:(?:pages|assets)-(\w+)/.exec(cacheName)?.[1];
  if (rule && !settings.rules.some(({ id }) => id === rule)) return true;
  return isPersonal(cacheName) && !settings.signedIn;
}

async function tidy(): Promise<void> {
  await deleteCaches((await ourCaches()).filter(isOrphan));
  await dropOtherProjectsCopies();
  await dropOldReleases();
  forgetContents();
}

export function activate(): Promise<unknown> {
  rereadViewer();
  return Promise.all([setUpPreload(), tidy().catch(ignore), sw.clients.claim()]);
}
