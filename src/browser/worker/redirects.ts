import { actsWhenOpened, SIGN_IN_PAGE } from "../shared/one-time.ts";
import { header } from "./http.ts";
import { keyOf } from "./keys.ts";
import { currentOwner, type Owner } from "./ownership.ts";
import { parseUrl, settings } from "./scope.ts";
import { findOwned, PAGES, put, type Shelf } from "./shelves.ts";

// A URL that redirects has no page of its own to save. We note where it last led, for this viewer.

const REDIRECTS: Shelf = { ...PAGES, name: "redirects", maxEntries: 100 };

/** A worker cannot read where a navigation is redirected to, but the browser then comes with the next URL. */
let trail: { navigation: string; urls: string[] } | undefined;

export const isStartUrl = (url: string): boolean => keyOf(url) === keyOf(settings.start);

/** The URLs that this navigation has been redirected from. */
export function trailOf({ request, resultingClientId }: FetchEvent, response: Response): string[] {
  const urls = trail?.navigation === resultingClientId ? trail.urls : [];
  if (response.type === "opaqueredirect") trail = { navigation: resultingClientId, urls: [...urls, request.url] };
  return urls;
}

/** A link such as /done/3 also redirects, and offline it must not seem to have worked. */
function isAnotherNameFor(from: string, to: string, referrer: string): boolean {
  if (actsWhenOpened(from) || SIGN_IN_PAGE.test(to)) return false;
  const [source, target] = [parseUrl(keyOf(from)), parseUrl(to)];
  if (source.search) return source.search === target.search && target.pathname.includes(source.pathname);
  return (
    target.pathname.includes(source.pathname.replace(/\/$/, "")) || !(/\d/.test(source.pathname) || to === referrer)
  );
}

export async function noteRedirect(
  from: string,
  to: string,
  owner: Owner,
  referrer = "",
  flashed = false,
): Promise<void> {
  if (keyOf(from) === keyOf(to) || !(isStartUrl(from) || (!flashed && isAnotherNameFor(from, to, referrer)))) return;
  await put(REDIRECTS, owner, { url: keyOf(from), response: new Response(null, { headers: { Location: to } }) });
}

export async function lastLedTo(url: string): Promise<string | undefined> {
  const owner = await currentOwner();
  const note = owner === undefined ? undefined : await findOwned(REDIRECTS, owner, keyOf(url));
  return note && header(note, "Location");
}
