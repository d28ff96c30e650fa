import type { Loaded } from "../protocol.ts";
import { ignore } from "../shared/ignore.ts";
import { SIGN_IN_PAGE } from "../shared/one-time.ts";
import { BACKGROUND, fetchInBackground } from "./background.ts";
import { givingWay } from "./foreground.ts";
import { header, isHtml, MEGABYTE } from "./http.ts";
import type { Purpose } from "./job.ts";
import { keep, ownerOf } from "./keep.ts";
import { keyOf } from "./keys.ts";
import { keepsPersonal, type Owner, watchViewer } from "./ownership.ts";
import { planFor } from "./plans.ts";
import { isStartUrl, noteRedirect } from "./redirects.ts";
import { acquireFile, findFile, releaseFiles } from "./release.ts";
import { isOwnOrigin, parseUrl, settings, sw } from "./scope.ts";
import { DATA } from "./shelves.ts";
import { type Visit, visitFrom } from "./visits.ts";

// Stores one thing that no request of a page's has brought through the worker.

export interface Wanted {
  url: string;
  /** Absent where the app names a URL, which may be anything, and large. */
  kind?: Loaded["kind"] | undefined;
  /** Of an asset, where it is known. */
  purpose?: Purpose | undefined;
  /** What names it. */
  referrer?: string | undefined;
  /** The page that it is for. */
  visit?: Visit | undefined;
  marked?: boolean | undefined;
}

/** Where it was stored, after any redirect, and what it was made from. */
export interface Stored {
  url: string;
  visit: Visit;
}

export type Obtain = (wanted: Wanted) => Promise<Response | undefined>;

const MAX_NAMED_BYTES = 100 * MEGABYTE;

export const isInStaticFolder = (url: string): boolean =>
  [...settings.staticUrls, sw.PWA_RELEASE?.staticUrl].some((folder) => folder && url.startsWith(parseUrl(folder).href));

/** A plain GET. Unless told, it has cookies only where signed-in pages are wanted. */
export async function fetchQuietly({ url, kind }: Wanted, cookies?: RequestCredentials): Promise<Response | undefined> {
  if (!isOwnOrigin(parseUrl(url))) {
    return fetchInBackground(url, {})
      .catch(() => fetchInBackground(url, { mode: "no-cors" }))
      .catch(ignore);
  }
  const headers = { ...BACKGROUND, Accept: kind === "page" ? "text/html,*/*;q=0.8" : "*/*" };
  const credentials = cookies ?? ((await keepsPersonal()) ? "same-origin" : "omit");
  // A page that leads to another site is not followed there.
  const init: RequestInit = { headers, credentials, mode: kind === "page" ? "same-origin" : "cors" };
  const send = (controller?: AbortController): Promise<Response | undefined> =>
    fetchInBackground(url, init, controller);
  return (credentials === "omit" ? send() : givingWay(send)).catch(ignore);
}

function likelyPurpose(response: Response, asset: Purpose): Purpose {
  if (isHtml(response)) return "page";
  return DATA.types.test(header(response, "Content-Type")) ? "data" : asset;
}

async function storeReleaseFile(url: string): Promise<boolean> {
  if (!(await findFile(url))) await acquireFile(url).catch(ignore);
  return Boolean(await findFile(url));
}

/** Stores what `obtain` brings, on the shelf where a request for it will look. */
export async function storeAhead(wanted: Wanted, obtain: Obtain = fetchQuietly): Promise<Stored | undefined> {
  const { kind, marked, referrer, visit = {} } = wanted;
  const asked = parseUrl(wanted.url);
  if (kind !== "page" && releaseFiles.has(asked.href) && (await storeReleaseFile(asked.href))) {
    return { url: asked.href, visit };
  }
  const purpose = wanted.purpose ?? (kind ? "image" : "script");
  if (!planFor(asked, purpose, referrer)?.shelf) return;
  const judge = watchViewer();
  const response = await obtain(wanted);
  if (!response) return;

  // HTML that a script fetched may be a fragment, and we cannot tell which.
  const isExpected = !kind || isHtml(response) === (kind === "page");
  const isMovedPage = response.redirected && isHtml(response);
  const url = isMovedPage ? parseUrl(response.url) : asked;
  const isTurnedAway = isMovedPage && SIGN_IN_PAGE.test(url.href) && !isStartUrl(asked.href);
  const planned = isExpected && !isTurnedAway && planFor(url, likelyPurpose(response, purpose), referrer)?.shelf;
  const shelf = planned && !kind ? { ...planned, maxBytes: MAX_NAMED_BYTES } : planned;
  const owner = await ownerOf(judge, url.href, response, visit);
  const stored =
    shelf && (await keep({ shelf, url: keyOf(url.href), response, owner, visit, marked, isFinal: isMovedPage }));
  // Left unread, it would hold its connection.
  response.body?.cancel().catch(ignore);
  if (!stored) return;
  if (isMovedPage) await noteRedirect(asked.href, url.href, owner as Owner);
  return { url: url.href, visit: visitFrom(response) };
}
