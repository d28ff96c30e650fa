import { fewAtATime } from "./background.ts";
import { serverIsReachable } from "./connection.ts";
import { type CommandHandlers, type Feature, useFeatures } from "./feature.ts";
import { adopt } from "./first-visit.ts";
import { notePageIsWhole, watchForeground } from "./foreground.ts";
import { abandon } from "./in-flight.ts";
import { hasLatePage, wantLatePage } from "./late-pages.ts";
import { activate, install, takeOver } from "./lifecycle.ts";
import { keepLinks } from "./marked-links.ts";
import { listenForCommands } from "./messages.ts";
import { useLanguage } from "./own-pages.ts";
import { keepsPersonal, noteOpenedAsApp } from "./ownership.ts";
import { storeMarked } from "./page-files.ts";
import { route } from "./router.ts";
import { sw } from "./scope.ts";
import { finishSignOut, takeRefusedSignOut } from "./sign-out.ts";
import { deleteSavedCopies } from "./storage.ts";
import { currentViewer } from "./viewer.ts";
import { visitOf } from "./visits.ts";

const coreCommands: CommandHandlers = {
  async hello(_, clientId) {
    notePageIsWhole(clientId);
    // A forced reload bypasses the worker and leaves the page uncontrolled.
    await sw.clients.claim();
    return (await visitOf(clientId)).savedAt;
  },
  async visit(_, clientId) {
    const { release, open, ...report } = await visitOf(clientId);
    return { ...report, hasFresh: hasLatePage(clientId), isStillSignedIn: takeRefusedSignOut() };
  },
  async cache(urls, clientId) {
    const visit = await visitOf(clientId);
    const stored = new Set<string>();
    await fewAtATime(urls, async (url) => (await storeMarked({ url, visit })) && stored.add(url));
    return urls.filter((url) => stored.has(url));
  },
  abandon,
  activate: takeOver,
  adopt,
  clear: deleteSavedCopies,
  installed: noteOpenedAsApp,
  keep: keepLinks,
  language: useLanguage,
  online: finishSignOut,
  reachable: serverIsReachable,
  wantFresh: wantLatePage,
};

export function startWorker(list: Feature[]): void {
  useFeatures(list);
  // The request that woke us needs both, and would read them one after the other.
  keepsPersonal();
  currentViewer();
  listenForCommands(coreCommands);
  sw.addEventListener("install", (event) => event.waitUntil(install()));
  sw.addEventListener("activate", (event) => event.waitUntil(activate()));
  sw.addEventListener("fetch", (event) => {
    for (const feature of list) feature.watch?.(event);
    const response = route(event);
    watchForeground(event, response);
    if (response) event.respondWith(response);
  });
}
