import { ignore } from "../shared/ignore.ts";
import { SECOND, within } from "../shared/time.ts";
import { reportAborts } from "./aborts.ts";
import { adoptFirstVisit } from "./first-visit.ts";
import "./install.ts";
import { reportIfInstalled, watchForInstall } from "./installed.ts";
import { keepWorkerAwake } from "./keep-awake.ts";
import { watchMarkedLinks } from "./marked-links.ts";
import { noticeSavedCopy } from "./saved-copy.ts";
import { emit, pageLanguage, pwa, settings } from "./state.ts";
import { watchSubmissions } from "./submissions.ts";
import { takeOverQuietly, watchUpdates } from "./updates.ts";
import { ask, installed, next, onNotice, workers } from "./worker-link.ts";

/** A page with a stream among its images may never finish loading. */
const WAIT_FOR_LOAD = 3 * SECOND;

const wasControlled = Boolean(workers?.controller);

async function start(container: ServiceWorkerContainer): Promise<boolean> {
  reportAborts();
  watchSubmissions();
  keepWorkerAwake();
  const greeted = noticeSavedCopy();
  // Installing competes for the network, so it waits for the page.
  if (document.readyState !== "complete") await within(WAIT_FOR_LOAD, next(window, "load"));
  const url = `${settings.base}sw.js`;
  const isOurs = (worker: ServiceWorker | null): boolean | undefined => worker?.scriptURL.endsWith(url);
  const registering = container.register(url, { updateViaCache: "none" });
  registering.catch(ignore);

  // A page that has our worker does not wait: registering would queue behind an update. Another script is the
  // worker that the app had before, which would never answer us.
  if (!isOurs(container.controller)) {
    const controlled = next(container, "controllerchange");
    const registration = await registering;
    const worker = [registration.active, registration.waiting, registration.installing].find(isOurs);
    if (registration.active && registration.active !== worker) takeOverQuietly(registration);
    await installed(worker);
    if (!worker || worker.state === "redundant" || !location.pathname.startsWith(settings.base)) return false;
    ask("hello", undefined, worker);
    await controlled;
  }
  watchUpdates(container);
  const wasMissed = (await reportIfInstalled()) || !wasControlled;
  await Promise.all([greeted, ask("language", pageLanguage()), wasMissed ? adoptFirstVisit() : ask("adopt", [])]);
  // The new viewer needs a start page of their own.
  onNotice(({ type }) => type === "viewer" && ask("adopt", []));
  watchForInstall();
  watchMarkedLinks();
  emit("ready");
  return true;
}

pwa.ready = workers
  ? start(workers).catch((error) => {
      console.warn("pwa:", error);
      return false;
    })
  : Promise.resolve(false);

pwa.cache = async (urls) => {
  await pwa.ready;
  return (
    (await ask(
      "cache",
      [urls].flat().map((url) => new URL(url, document.baseURI).href),
    )) ?? []
  );
};

pwa.clear = async () => {
  await pwa.ready;
  await ask("clear");
};
