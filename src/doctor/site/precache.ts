import { digest } from "../../../templates/node/revisions.ts";
import { type Check, finding } from "../finding.ts";
import { parseUrl } from "../web/urls.ts";
import { type PrecacheEntry, precacheIn } from "../web/worker-source.ts";
import { checkEach, type Verdict } from "./check-each.ts";
import type { Document } from "./document.ts";
import type { Worker } from "./find-worker.ts";
import type { Site } from "./visit.ts";

const MAX_URLS = 500;

async function checkEntry(page: Document, worker: Worker, entry: PrecacheEntry): Promise<Verdict> {
  const url = parseUrl(entry.url, worker.url);
  if (!url) return [finding("precache.failed", `"${entry.url}" is not a URL.`, "Correct it in the precache list.")];
  const reply = await page.get(url);
  if (reply.code === "LIMIT") return undefined;
  if (reply.fault && !(entry.mayBe404 && reply.status === 404)) {
    const effect = worker.ours ? "so it will be missing offline" : "and one failure usually stops a worker installing";
    const fix = "Serve it without sign-in, or take it out of the precache list.";
    return [finding("precache.failed", `${url} ${reply.fault}, ${effect}.`, fix)];
  }
  if (!entry.hash || digest(reply.body) === entry.hash) return [];
  const what = reply.url.href === url.href ? "serves other bytes than" : `redirects to ${reply.url}, which is not`;
  const fix =
    "Purge the CDN, turn off whatever rewrites or gates the file, and restart the app if the file changed under it.";
  return [finding("precache.changed", `${url} ${what} the file that the server hashed, so the worker skips it.`, fix)];
}

export const precache: Check<Site> = {
  name: "Precache",
  run({ page, worker }) {
    if (!worker || worker.reply.fault) return undefined;
    const entries = precacheIn(worker.text);
    if (entries.length === 0) return undefined;
    return checkEach(entries, MAX_URLS, "precache URLs", (entry) => checkEntry(page, worker, entry));
  },
};
