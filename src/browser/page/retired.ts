import { ignore } from "../shared/ignore.ts";
import { SECOND, sleep } from "../shared/time.ts";
import { pwa, settings } from "./state.ts";
import { ask, installed, workers } from "./worker-link.ts";

// register.js for `"enabled": false`. It registers nothing, and the app's calls to `window.pwa` do no harm.

const never = async (): Promise<boolean> => false;
Object.assign(pwa, {
  ready: never(),
  install: never,
  update: never,
  cache: async () => [],
  clear: async () => undefined,
});

/** Brings the worker that removes itself. Like any takeover it can stick (see updates.ts), so it is asked again. */
async function hastenRetirement(): Promise<void> {
  await sleep(SECOND);
  const registration = await workers?.getRegistration(settings.base);
  await registration?.update();
  await installed(registration?.installing);
  await sleep(SECOND);
  if (registration?.waiting) ask("activate", undefined, registration.waiting);
}

hastenRetirement().catch(ignore);
