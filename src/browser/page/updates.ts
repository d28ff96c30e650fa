import { ignore } from "../shared/ignore.ts";
import { SECOND, sleep } from "../shared/time.ts";
import { emit, pwa, settings, show } from "./state.ts";
import { ask, installed, workers } from "./worker-link.ts";

const QUIET_TIME = SECOND / 2;

const requestCount = (): number => performance.getEntriesByType("resource").length;
let reloadOnUpdate = false;

/**
 * In Chromium, a request that wakes the old worker just as it stops leaves the takeover stuck, and the next
 * navigation can then hang. So the new worker waits until this page is quiet, and is asked again if it still sticks.
 */
export async function takeOverQuietly(registration: ServiceWorkerRegistration): Promise<void> {
  const leaving = new AbortController();
  addEventListener("beforeunload", () => leaving.abort(), { signal: leaving.signal });
  while (registration.installing) {
    const seen = requestCount();
    await sleep(QUIET_TIME);
    if (seen === requestCount() && !leaving.signal.aborted) ask("activate", undefined, registration.installing);
  }
  leaving.abort();
  ask("activate", undefined, registration.waiting);
}

async function offerUpdate(registration: ServiceWorkerRegistration): Promise<void> {
  await installed(registration.installing);
  if (!registration.waiting) return;
  show({ update: true });
  emit("update");
}

/** The browser looks for a new worker after each navigation. This acts on what it finds. */
export async function watchUpdates(container: ServiceWorkerContainer): Promise<void> {
  container.addEventListener("controllerchange", () => {
    show({ update: false });
    emit("updated");
    if (reloadOnUpdate) location.reload();
  });
  const registration = await container.ready;
  const act = (): Promise<void> => (settings.prompt ? offerUpdate : takeOverQuietly)(registration);
  registration.onupdatefound = act;
  if (registration.installing || registration.waiting) act();
}

pwa.update = async () => {
  const registration = (await pwa.ready) && (await workers?.ready);
  if (!registration) return false;
  if (!registration.waiting && !registration.installing) await registration.update().catch(ignore);
  const found = registration.installing ?? registration.waiting;
  await installed(found);
  if (settings.prompt && registration.waiting) {
    reloadOnUpdate = true;
    ask("activate", undefined, registration.waiting);
  }
  return Boolean(found && found.state !== "redundant");
};
