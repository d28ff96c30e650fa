import { ignore } from "../shared/ignore.ts";
import { SECOND } from "../shared/time.ts";
import { ownUrl } from "./scope.ts";

// What the browser's own cache holds, however old. The server is never asked.

/** The HTTP cache makes us wait for as long as an endless response is being written to it. */
const HTTP_CACHE_TIMEOUT = 2 * SECOND;

let httpCacheIsReadable: Promise<boolean> | undefined;

function lookUp(url: string, init?: RequestInit): Promise<Response | undefined> {
  const signal = AbortSignal.timeout(HTTP_CACHE_TIMEOUT);
  return fetch(url, { ...init, cache: "only-if-cached", mode: "same-origin", signal }).catch(ignore);
}

async function readHttpCache(url: string, init: RequestInit): Promise<Response | undefined> {
  // WebKit with no disk cache, as in a private window, asks the server after all. A ping is never cached, so it tells.
  httpCacheIsReadable ??= lookUp(ownUrl("ping")).then((answer) => !answer?.ok);
  return (await httpCacheIsReadable) ? lookUp(url, init) : undefined;
}

export async function fromHttpCache(url: string): Promise<Response | undefined> {
  // Under `Vary: Cookie`, a page that set the first cookie is filed under having none.
  for (const credentials of ["same-origin", "omit"] as const) {
    const cached = await readHttpCache(url, { credentials });
    if (cached?.ok) return cached;
  }
}

export const hasCachedRedirect = async ({ method, url, headers }: Request): Promise<boolean> =>
  method === "GET" && (await readHttpCache(url, { headers, redirect: "manual" }))?.type === "opaqueredirect";
