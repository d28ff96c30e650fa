import type { Loaded } from "../protocol.ts";
import { ignore } from "../shared/ignore.ts";
import { BACKGROUND, fetchInBackground } from "./background.ts";
import { header, isHtml, MEGABYTE } from "./http.ts";
import type { Purpose } from "./job.ts";
import { keep, ownerOf } from "./keep.ts";
import { watchViewer } from "./ownership.ts";
import { acquireFile, findFile, releaseFiles } from "./release.ts";
import { planFor } from "./router.ts";
import { isOwnOrigin, parseUrl, settings } from "./scope.ts";
import { DATA } from "./shelves.ts";
import { type Visit, visitFrom } from "./visits.ts";

// Stores what no request of a page's has brought through the worker.

export interface Wanted {
  url: string;
  /** Absent where the app names a URL, which may be anything, and large. */
  kind?: Loaded["kind"] | undefined;
  /** The page that it is for. */
  visit?: Visit;
  marked?: boolean;
}

const MAX_NAMED_BYTES = 100 * MEGABYTE;

/** A plain GET. It has no cookies unless signed-in pages are wanted. */
export function fetchQuietly({ url, kind }: Wanted): Promise<Response | undefined> {
  if (!isOwnOrigin(parseUrl(url))) {
    return fetchInBackground(url, {})
      .catch(() => fetchInBackground(url, { mode: "no-cors" }))
      .catch(ignore);
  }
  const headers = { ...BACKGROUND, Accept: kind === "page" ? "text/html,*/*;q=0.8" : "*/*" };
  return fetchInBackground(url, { headers, credentials: settings.signedIn ? "same-origin" : "omit" }).catch(ignore);
}

function likelyPurpose(response: Response): Purpose {
  if (isHtml(response)) return "page";
  return DATA.types.test(header(response, "Content-Type")) ? "data" : "image";
}

async function storeReleaseFile(url: string): Promise<boolean> {
  if (!(await findFile(url))) await acquireFile(url).catch(ignore);
  return Boolean(await findFile(url));
}

/** Stores what `obtain` brings, on the shelf where a request for it will look. Says what it was made from. */
export async function storeAhead(wanted: Wanted, obtain = fetchQuietly): Promise<Visit | undefined> {
  const { kind, marked, visit = {} } = wanted;
  const url = parseUrl(wanted.url);
  if (kind !== "page" && releaseFiles.has(url.href) && (await storeReleaseFile(url.href))) return visit;
  if (!planFor(url, "image")?.shelf) return;
  const judge = watchViewer();
  const response = await obtain(wanted);
  if (!response) return;

  // HTML that a script fetched may be a fragment, and we cannot tell which.
  const isExpected = !kind || isHtml(response) === (kind === "page");
  const planned = isExpected ? planFor(url, likelyPurpose(response))?.shelf : undefined;
  const shelf = planned && !kind ? { ...planned, maxBytes: MAX_NAMED_BYTES } : planned;
  const owner = await ownerOf(judge, url.href, response, visit);
  const stored = shelf && (await keep({ shelf, url: url.href, response, owner, visit, marked }));
  // Left unread, it would hold its connection.
  response.body?.cancel().catch(ignore);
  return stored ? visitFrom(response) : undefined;
}
