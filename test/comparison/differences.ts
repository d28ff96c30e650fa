import type { Engine } from "../support/tab.ts";

// What no worker can avoid. docs/caching.md lists each of these.

type Received = Record<string, string>;

const ELEMENT_DESTINATIONS = ["image", "script", "style", "font"];

/** The headers that the server sees differently on this request. */
function unlikeHeaders(request: Received, engine: Engine) {
  const { line, "sec-fetch-mode": mode, "sec-fetch-dest": destination } = request;
  const isGet = line.startsWith("GET");
  // A request that a worker sends on looks like a script's.
  if (isGet && mode !== "navigate") {
    const byElement = [...ELEMENT_DESTINATIONS, "empty"].includes(destination);
    return [byElement && "sec-fetch-dest", request["sec-fetch-site"] === "same-origin" && "origin"];
  }
  if (engine === "firefox" && isGet) return ["sec-fetch-site", "sec-fetch-user", "cache-control"];
  if (engine === "webkit" && isGet) return ["sec-fetch-site", "sec-fetch-dest", "cache-control"];
  // WebKit would lose the body of a form that is handed back to it, or redirected, so we send those.
  if (engine === "webkit") return ["sec-fetch-dest", line.endsWith("/onward") && "sec-fetch-mode"];
  return [];
}

export function withoutKnownDifferences(received: Received[], engine: Engine) {
  // A challenged navigation, and in Firefox any challenged GET, is repeated once by the browser itself.
  const isRepeat = (request: Received, before?: Received) =>
    request.challenged && before?.challenged && (before.preloaded || engine === "firefox");
  // A browser that has no copy of the start page fetches one.
  const startPage = received.find(({ line, background }) => line === "GET /" && background);
  return received
    .filter((request, index) => request.line !== "GET /pwa/viewer" && !isRepeat(request, received[index - 1]))
    .filter((request) => request !== startPage)
    .map((request) => {
      const unlike = ["preloaded", ...unlikeHeaders(request, engine)];
      return Object.fromEntries(Object.entries(request).filter(([name]) => !unlike.includes(name)));
    });
}

/** Under automation WebKit has no HTTP cache, only a page's memory, which a worker's requests do not pass through. */
export function comparable(spec, engine: Engine) {
  if (engine !== "webkit") return spec;
  const isFresh = /max-age=[1-9]/.test(spec.headers?.["Cache-Control"]);
  const headers = { ...spec.headers, ...(isFresh && { "Cache-Control": "no-cache" }) };
  return { ...spec, headers, validator: undefined };
}
