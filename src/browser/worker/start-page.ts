import { failedLately, noteFailure } from "./attempts.ts";
import { isTroubled } from "./connection.ts";
import { ANYONE, currentOwner } from "./ownership.ts";
import { storePageFiles } from "./page-files.ts";
import { planFor } from "./plans.ts";
import { findPage, isSignedOutCopy, savedDestination } from "./saved-copies.ts";
import { parseUrl, settings } from "./scope.ts";
import { fetchQuietly, type Obtain, storeAhead } from "./store-ahead.ts";

// The installed app opens at the manifest's start URL, which the person may never have loaded.

let storing: Promise<void> | undefined;

async function storeStartPage(): Promise<void> {
  const url = parseUrl(settings.start).href;
  const owner = await currentOwner();
  if (owner === undefined || isTroubled() || !planFor(parseUrl(url), "page")?.shelf) return;
  const saved = await findPage(url);
  if (saved && !(await isSignedOutCopy(saved))) return;
  if ((await savedDestination(url)) || (await failedLately(url, owner))) return;
  // With the cookies of someone signed out, a sign-in gate would note this as the page to return to.
  const obtain: Obtain = (wanted) => fetchQuietly(wanted, owner === ANYONE ? "omit" : "same-origin");
  const stored = await storeAhead({ url, kind: "page" }, obtain);
  // In a private window, WebKit can take a copy and keep nothing.
  const isThere = stored && (await findPage(stored.url));
  await (isThere ? storePageFiles(stored.url, false, obtain) : noteFailure(url, owner));
}

/** Does nothing if this viewer has a copy. */
export function ensureStartPage(): Promise<void> {
  storing ??= storeStartPage().finally(() => {
    storing = undefined;
  });
  return storing;
}
