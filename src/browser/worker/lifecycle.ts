import { ignore } from "../shared/ignore.ts";
import { SECOND, within } from "../shared/time.ts";
import { features } from "./feature.ts";
import { setUpPreload } from "./hand-back.ts";
import { dropOtherProjectsCopies } from "./other-project.ts";
import { installWording } from "./own-pages.ts";
import { keepsPersonal } from "./ownership.ts";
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

/** What an earlier config stored: under a rule that has gone, or while `cache.signedIn` allowed more. */
function isOrphan(cacheName: string, mayBePersonal: boolean): boolean {
  const rule = /:(?:pages|assets)-(\w+)/.exec(cacheName)?.[1];
  if (rule && !settings.rules.some(({ id }) => id === rule)) return true;
  return isPersonal(cacheName) && !mayBePersonal;
}

async function tidy(): Promise<void> {
  const mayBePersonal = await keepsPersonal();
  await deleteCaches((await ourCaches()).filter((name) => isOrphan(name, mayBePersonal)));
  await dropOtherProjectsCopies();
  await dropOldReleases();
  forgetContents();
}

export function activate(): Promise<unknown> {
  rereadViewer();
  return Promise.all([setUpPreload(), tidy().catch(ignore), sw.clients.claim()]);
}
