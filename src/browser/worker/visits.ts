import type { Trouble } from "../protocol.ts";
import { ignore } from "../shared/ignore.ts";
import { header } from "./http.ts";
import { ANYONE, isForAnyone } from "./ownership.ts";
import { ownUrl } from "./scope.ts";
import { find, PAGES, put, type Shelf } from "./shelves.ts";

/** What an open page was made from. Its assets follow from this. */
export interface Visit {
  release?: string | undefined;
  /** Was it anybody's page? Never says whose. */
  open?: boolean;
  /** When it was saved, if it is shown for want of the network. */
  savedAt?: number | undefined;
  /** Why the server's page is not the one shown. */
  trouble?: Trouble | undefined;
  noStore?: boolean;
  isSignedOutCopy?: boolean;
  /** On localhost: the cookie that kept it from being saved. */
  unknownCookie?: string;
}

const VISITS: Shelf = { ...PAGES, name: "visits" };
const MAX_REMEMBERED = 200;
const visits = new Map<string, Visit>();

export const visitFrom = (response: Response): Visit => ({
  release: header(response, "PWA-Release") || undefined,
  open: isForAnyone(header(response, "PWA-Viewer")),
});

function remember(clientId: string, visit: Visit): Visit {
  if (visits.size > MAX_REMEMBERED) visits.clear();
  visits.set(clientId, visit);
  return visit;
}

/** Stored as well, because the browser stops an idle worker long before it closes the page. */
export function noteVisit(clientId: string, visit: Visit): Promise<void> {
  const response = new Response(JSON.stringify(remember(clientId, visit)));
  return put(VISITS, ANYONE, { url: ownUrl(clientId), response }).catch(ignore);
}

export async function visitOf(clientId: string): Promise<Visit> {
  const known = visits.get(clientId);
  if (known) return known;
  const stored = await find(VISITS, ownUrl(clientId))
    .then((found) => found?.json())
    .catch(ignore);
  return visits.get(clientId) ?? remember(clientId, stored ?? {});
}
