import { header, STATUS } from "./http.ts";
import type { Job } from "./job.ts";
import { followsLink, keyFor, keyOf } from "./keys.ts";
import { keepsPersonal } from "./ownership.ts";
import { planFor } from "./plans.ts";
import { inRange } from "./range.ts";
import { lastLedTo } from "./redirects.ts";
import { findFile } from "./release.ts";
import { parseUrl, settings } from "./scope.ts";
import { ASSETS, DATA, find, type Shelf } from "./shelves.ts";
import { suitsRequest } from "./variants.ts";
import { ANONYMOUS, currentViewer } from "./viewer.ts";

// Finds the saved copy that may answer a request.

/** To someone who is signed in, this looks as if their things were lost. */
export const isSignedOutCopy = async (saved: Response): Promise<boolean> =>
  header(saved, "PWA-Viewer") === ANONYMOUS && (await currentViewer()) !== ANONYMOUS;

/** Where their own pages are kept, or the config lists it, a signed-out copy is shown and labelled as one. */
export async function findPage(url: string): Promise<Response | undefined> {
  const shelf = planFor(parseUrl(url), "page")?.shelf;
  const saved = shelf && (await find(shelf, keyOf(url)));
  if (!saved || !(await isSignedOutCopy(saved))) return saved;
  const isListed = settings.pages.some((page) => keyOf(page) === keyOf(url));
  return isListed || (await keepsPersonal()) ? saved : undefined;
}

/** Where the saved page that this URL last led to is. */
export async function savedDestination(url: string): Promise<string | undefined> {
  const destination = await lastLedTo(url);
  return destination && (await findPage(destination)) ? destination : undefined;
}

async function pageOrRedirect(url: string): Promise<Response | undefined> {
  const page = await findPage(url);
  if (page && !(await isSignedOutCopy(page))) return page;
  const destination = await savedDestination(url);
  return destination ? Response.redirect(destination, STATUS.temporaryRedirect) : page;
}

async function findForRequest({ request, purpose, visit }: Job, shelf: Shelf): Promise<Response | undefined> {
  const key = keyFor(request);
  const file = await findFile(key, visit.release);
  if (file) return inRange(request, file);
  // A script may fetch() a file that was stored as an asset.
  const found = (await find(shelf, key)) ?? (shelf === DATA ? await find(ASSETS, key) : undefined);
  if (!found) return;
  if (found.type === "opaque") return request.mode === "no-cors" ? found : undefined;
  if (purpose === "data" && !visit.open && (await isSignedOutCopy(found))) return;
  return (await suitsRequest(found, request)) ? inRange(request, found) : undefined;
}

const savedAt = (copy?: Response): number => Number(copy ? header(copy, "PWA-Saved") : -1);

export async function findSaved(job: Job): Promise<Response | undefined> {
  const { request, shelf, purpose } = job;
  if (!shelf) return;
  if (purpose === "page") return pageOrRedirect(request.url);
  const found = await findForRequest(job, shelf);
  const page = followsLink(request) && (await pageOrRedirect(request.url));
  return page && savedAt(page) > savedAt(found) ? page : found;
}
