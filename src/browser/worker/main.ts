import { fewAtATime } from "./background.ts";
import { type CommandHandlers, type Feature, useFeatures } from "./feature.ts";
import { adopt } from "./first-visit.ts";
import { abandon } from "./in-flight.ts";
import { hasLatePage, wantLatePage } from "./late-pages.ts";
import { activate, install, takeOver } from "./lifecycle.ts";
import { listenForCommands } from "./messages.ts";
import { route } from "./router.ts";
import { sw } from "./scope.ts";
import { deleteSavedCopies } from "./storage.ts";
import { storeAhead } from "./store-ahead.ts";
import { visitOf } from "./visits.ts";

const coreCommands: CommandHandlers = {
  async hello(_, clientId) {
    // A forced reload bypasses the worker and leaves the page uncontrolled.
    await sw.clients.claim();
    return (await visitOf(clientId)).savedAt;
  },
  async visit(_, clientId) {
    const { trouble, noStore } = await visitOf(clientId);
    return { trouble, noStore, hasFresh: hasLatePage(clientId) };
  },
  async cache(urls, clientId) {
    const visit = await visitOf(clientId);
    const stored = new Set<string>();
    await fewAtATime(urls, async (url) => (await storeAhead({ url, visit })) && stored.add(url));
    return urls.filter((url) => stored.has(url));
  },
  abandon,
  activate: takeOver,
  adopt,
  clear: deleteSavedCopies,
  wantFresh: wantLatePage,
};

export function startWorker(list: Feature[]): void {
  useFeatures(list);
  listenForCommands(coreCommands);
  sw.addEventListener("install", (event) => event.waitUntil(install()));
  sw.addEventListener("activate", (event) => event.waitUntil(activate()));
  sw.addEventListener("fetch", (event) => {
    const response = route(event);
    if (response) event.respondWith(response);
  });
}
