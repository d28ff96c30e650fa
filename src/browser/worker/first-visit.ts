import type { Loaded } from "../protocol.ts";
import { SECOND, within } from "../shared/time.ts";
import { fewAtATime, fromHttpCache } from "./background.ts";
import { pendingCopies } from "./keep.ts";
import { parseUrl, settings } from "./scope.ts";
import { fetchQuietly, storeAhead } from "./store-ahead.ts";
import { noteVisit, visitOf } from "./visits.ts";

// The first page loads before there is a worker. It and its files are taken from the browser's HTTP cache.

/** A response that never ends must not hold up `pwa.ready`. */
const WAIT_FOR_COPIES = 3 * SECOND;

/** An image from anywhere but a static folder may be made on request, as a captcha is. */
const isHarmless = ({ url, kind, repeatable }: Loaded): boolean =>
  repeatable && (kind !== "asset" || settings.staticUrls.some((folder) => url.startsWith(parseUrl(folder).href)));

export async function adopt(loaded: Loaded[], clientId: string): Promise<void> {
  const page = loaded.find(({ kind }) => kind === "page");
  const rest = loaded.filter((item) => item !== page);
  let cacheIsUseless = false;
  if (page) {
    // A fragment fetched from the page's own URL has taken its place in the HTTP cache.
    const isDisplaced = rest.some(({ url }) => url === page.url);
    const made = await storeAhead(page, async () => {
      const cached = await fromHttpCache(page.url);
      cacheIsUseless = !cached && page.repeatable;
      if (cached && !isDisplaced) return cached;
      return page.repeatable ? fetchQuietly(page) : undefined;
    });
    if (made) await noteVisit(clientId, made);
  }
  const visit = await visitOf(clientId);
  await fewAtATime(rest, (item) =>
    storeAhead({ ...item, visit }, async () => {
      const cached = await fromHttpCache(item.url);
      // Only as part of a clean copy of the page is anything asked for twice.
      return cached ?? (cacheIsUseless && isHarmless(item) ? fetchQuietly(item) : undefined);
    }),
  );
  await within(WAIT_FOR_COPIES, Promise.all(pendingCopies));
}
