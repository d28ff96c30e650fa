import type { KeepResult } from "../protocol.ts";
import { HOUR } from "../shared/time.ts";
import { failedLately, noteFailure } from "./attempts.ts";
import { fewAtATime, isPaused } from "./background.ts";
import { header } from "./http.ts";
import { keyOf } from "./keys.ts";
import { currentOwner, type Owner } from "./ownership.ts";
import { storeMarked, storePageFiles } from "./page-files.ts";
import { planFor } from "./plans.ts";
import { findPage, isSignedOutCopy, savedDestination } from "./saved-copies.ts";
import { parseUrl } from "./scope.ts";
import { mark } from "./shelves.ts";

// The pages that a template marks with `data-pwa-keep`.

const RECENT = HOUR;

/** A recent copy that was saved along the way is marked too, with its files. */
async function haveRecentCopy(link: string): Promise<boolean> {
  const url = (await findPage(link)) ? link : await savedDestination(link);
  const saved = url && (await findPage(url));
  const shelf = url && planFor(parseUrl(url), "page")?.shelf;
  if (!saved || !shelf || (await isSignedOutCopy(saved))) return false;
  if (Date.now() - Number(header(saved, "PWA-Saved")) > RECENT) return false;
  if (await mark(shelf, keyOf(url))) await storePageFiles(url, true);
  return true;
}

async function keepLink(url: string, owner: Owner, result: KeepResult): Promise<void> {
  if (await haveRecentCopy(url)) {
    result.kept++;
  } else if (result.stopped || isPaused()) {
    result.stopped = true;
  } else if (!(await failedLately(url, owner))) {
    result.asked++;
    if (await storeMarked({ url, kind: "page" })) result.kept++;
    else if (!(await noteFailure(url, owner))) result.stopped = true;
  }
}

export async function keepLinks(urls: string[]): Promise<KeepResult> {
  const owner = await currentOwner();
  const result = { kept: 0, asked: 0, stopped: owner === undefined };
  if (owner !== undefined) await fewAtATime(urls, (url) => keepLink(url, owner, result));
  return result;
}
