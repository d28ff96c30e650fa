import { SECOND } from "../shared/time.ts";
import { isPlainLink, savesData, withoutFragment } from "./plain-links.ts";
import { emit, pwa, show, withdraw } from "./state.ts";
import { ask } from "./worker-link.ts";

// Has the worker store the pages that a template marks with `data-pwa-keep`.

const MAX_LINKS = 500;
/** The worker is asked for a few at a time, so that progress shows and an update is not held up. */
const BATCH = 12;
const LONG_RUN = SECOND;
const RESULT_SHOWN_FOR = 6 * SECOND;

let lastRun = "";
let running: Promise<void> = Promise.resolve();

function markedUrls(): string[] {
  const links = document.querySelectorAll<HTMLAnchorElement>("a[href][data-pwa-keep], [data-pwa-keep] a[href]");
  return [...new Set([...links].filter(isPlainLink).map(({ href }) => withoutFragment(href)))];
}

async function keepAll(all: string[]): Promise<void> {
  const urls = all.slice(0, MAX_LINKS);
  const total = urls.length;
  const startedAt = Date.now();
  let kept = 0;
  let asked = 0;
  for (let from = 0; from < total; from += BATCH) {
    const result = await ask("keep", urls.slice(from, from + BATCH));
    kept += result?.kept ?? 0;
    asked += result?.asked ?? 0;
    if (!result || result.stopped) {
      lastRun = "";
      break;
    }
    const progress = { done: Math.min(from + BATCH, total), total };
    emit("keeping", progress);
    if (asked > 0 && Date.now() - startedAt > LONG_RUN) show({ keeping: progress });
  }
  const overLimit = all.length - total;
  emit("kept", { kept, total, overLimit });
  show({ keeping: undefined });
  if (asked === 0 || kept === 0) return;
  show({ news: { kind: "kept", kept, total, limit: overLimit > 0 ? MAX_LINKS : undefined } });
  if (kept === all.length) setTimeout(() => withdraw("kept"), RESULT_SHOWN_FOR);
}

/** Does nothing if the links are those of the last run, unless `again`. */
export function keepMarkedLinks(again = false): void {
  const urls = pwa.online && !savesData() ? markedUrls() : [];
  if (urls.length === 0 || (!again && urls.join() === lastRun)) return;
  lastRun = urls.join();
  running = running.then(() => keepAll(urls));
}

export function watchMarkedLinks(): void {
  keepMarkedLinks();
  for (const type of ["turbo:load", "turbo:frame-load", "htmx:afterSettle", "pwa:online"]) {
    addEventListener(type, () => keepMarkedLinks());
  }
}
