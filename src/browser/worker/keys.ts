import { BUILT_IN_PARAMETERS } from "../shared/parameters.ts";
import { header } from "./http.ts";
import { parseUrl, settings } from "./scope.ts";

// The URL under which a copy is saved.

const PART_HEADERS = ["HX-Request", "HX-Boosted", "HX-Target", "Turbo-Frame"];

const isIgnored = (name: string): boolean => BUILT_IN_PARAMETERS.test(name) || RegExp(settings.ignoreParams).test(name);

export function keyOf(address: string): string {
  const url = parseUrl(address);
  const parameters = url.search.slice(1).split("&");
  url.search = parameters.filter((parameter) => !isIgnored(parameter.replace(/=.*/, ""))).join("&");
  return url.href;
}

const asksForHtml = (request: Request): boolean => /^text\/(html|vnd)/.test(header(request, "Accept"));

/** htmx and Turbo get other HTML from the same URL, depending on their headers. */
export function keyFor(request: Request): string {
  const key = keyOf(request.url);
  const part = PART_HEADERS.map((name) => header(request, name)).join("");
  if (request.destination || request.mode === "navigate" || !(part || asksForHtml(request))) return key;
  const url = new URL(key);
  url.searchParams.append("pwa-part", part);
  return url.href;
}

/** Turbo Drive and `hx-boost` follow links with a script's request. */
export function followsLink(request: Request): "turbo" | "htmx" | undefined {
  const has = (name: string): boolean => request.headers.has(name);
  if (has("HX-Boosted") || has("HX-History-Restore-Request")) return "htmx";
  const isTurbo = has("X-Turbo-Request-Id") || header(request, "Accept") === "text/html, application/xhtml+xml";
  return isTurbo && !has("Turbo-Frame") ? "turbo" : undefined;
}
