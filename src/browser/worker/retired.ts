import { type Feature, features, useFeatures } from "./feature.ts";
import { listenForCommands } from "./messages.ts";
import { PREFIX, sw } from "./scope.ts";
import { deleteCaches, ourCaches } from "./storage.ts";

// The worker for `"enabled": false`. It has no fetch handler, so from here on the browser does everything.

export async function retire(): Promise<void> {
  const mustStay = (await Promise.all(features.map((feature) => feature.isBusy?.()))).includes(true);
  await deleteCaches((await ourCaches()).filter((name) => !(mustStay && name === `${PREFIX}viewer`)));
  if (!mustStay) await sw.registration.unregister();
}

export function startRetiring(list: Feature[]): void {
  useFeatures(list);
  listenForCommands({ activate: async () => void sw.skipWaiting() });
  sw.addEventListener("install", () => sw.skipWaiting());
  sw.addEventListener("activate", (event) => {
    event.waitUntil(Promise.allSettled([sw.registration.navigationPreload?.disable()]).then(retire));
  });
}
