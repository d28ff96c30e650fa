import { credentialsIn } from "./credentials.ts";
import type { Exchange } from "./exchange.ts";
import { usedFlash } from "./flash.ts";
import { cookiesBehindGuess } from "./identity.ts";
import { currentRelease } from "./release.ts";
import { settings } from "./settings.ts";
import { ANONYMOUS, PRIVATE, viewerStamp } from "./viewer.ts";

/** A static file, sent before any session was read. */
const PUBLIC = "public";

/** The part of a response that can still change as it leaves. */
export interface Outgoing {
  statusCode: number;
  getHeader(name: string): unknown;
  removeHeader(name: string): unknown;
}

export type SetHeader = (name: string, value: string) => void;

const ASSET_PATH = /\.(css|m?js|png|jpe?g|gif|svg|webp|avif|ico|woff2?|[ot]tf)$/i;
const LOCAL_HOST = /^(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/i;
const FOR_PROXIES = [
  "cdn-cache-control",
  "cloudflare-cdn-cache-control",
  "netlify-cdn-cache-control",
  "vercel-cdn-cache-control",
  "surrogate-control",
  "x-accel-expires",
];

const cachingOf = (out: Outgoing): string => String(out.getHeader("cache-control") ?? "").toLowerCase();

function sharedCacheMayKeep(out: Outgoing): boolean {
  const caching = cachingOf(out);
  if (/public|s-maxage/.test(caching) || FOR_PROXIES.some((name) => out.getHeader(name))) return true;
  // `private="Set-Cookie"` withholds that header alone.
  if (/private(?!=)|no-store/.test(caching)) return false;
  return caching.includes("max-age") || out.getHeader("expires") !== undefined;
}

export const namesPerson = (stamp: unknown): boolean => /^[\da-f]{16,32}$/.test(String(stamp));

/** What a shared cache keeps, it gives to strangers. */
export function unnameIfShared(out: Outgoing, set: SetHeader): void {
  if (!namesPerson(out.getHeader("pwa-viewer")) || !sharedCacheMayKeep(out)) return;
  set("PWA-Viewer", PRIVATE);
  out.removeHeader("pwa-cookie");
}

/** On a developer's machine, also names the cookie that was taken for a sign-in. */
export function tellViewer({ request }: Exchange, stamp: string, set: SetHeader): void {
  set("PWA-Viewer", stamp);
  const name = /^[!-<>-~]+(?==)/.exec(cookiesBehindGuess(request)?.[0] ?? "")?.[0];
  if (name && namesPerson(stamp) && LOCAL_HOST.test(request.headers.host ?? "")) set("PWA-Cookie", name);
}

function stampAsset(exchange: Exchange, out: Outgoing, set: SetHeader, precached: boolean): void {
  const { headers } = exchange.req;
  // Firefox goes on using a stylesheet from before the worker, unseen by it, for as long as its max-age allows.
  if (precached && headers["user-agent"]?.includes("Firefox/") && !cachingOf(out).includes("no-store")) {
    set("Cache-Control", cachingOf(out).includes("private") ? "private, no-cache" : "no-cache");
  }
  // Shared caches may keep assets, so they never name a person. Unstamped, one belongs to the page that loads it.
  if (exchange.identified) set("PWA-Viewer", viewerStamp(exchange) === ANONYMOUS ? ANONYMOUS : PRIVATE);
  else if (!precached && credentialsIn(headers)) set("PWA-Viewer", PRIVATE);
}

function stampDocument(exchange: Exchange, out: Outgoing, set: SetHeader): void {
  const { method, headers } = exchange.req;
  let stamp = viewerStamp(exchange);
  if (stamp === PRIVATE && exchange.beforeSession && out.getHeader("accept-ranges") && !credentialsIn(headers)) {
    stamp = PUBLIC;
  }
  tellViewer(exchange, stamp, set);
  unnameIfShared(out, set);
  if (method !== "GET") return;

  const isPage = !out.getHeader("location") && !String(out.getHeader("content-type")).includes("json");
  if (exchange.restoreFlash) {
    // A page that was fetched before its click is not the one to show them.
    if (exchange.flash.length > 0) set("PWA-Flash-Waiting", "1");
  } else if (isPage && usedFlash(exchange.request, exchange.flash)) set("PWA-Flash", "1");
  const storable = (stamp === ANONYMOUS || stamp === PUBLIC || settings.signedIn) && !/no-store/.test(cachingOf(out));
  // A page can read this header and no other. On a first visit it marks what came from a plain GET.
  if (storable && (out.statusCode === 200 || out.statusCode === 304) && headers["sec-fetch-mode"]) {
    const others = out.getHeader("server-timing");
    set("Server-Timing", others ? `${others}, pwa` : "pwa");
  }
}

/** Tells the worker whose response this is and which release it belongs to. */
export function stampResponse(exchange: Exchange, out: Outgoing, set: SetHeader): void {
  const { method, headers } = exchange.req;
  const status = out.statusCode;
  const release = currentRelease(headers["sec-fetch-mode"] === "navigate");
  set("PWA-Release", release.id);
  if (method !== "GET" && headers["pwa-viewer"] && status >= 300 && status < 400 && out.getHeader("location")) {
    // A worker cannot read where a redirect leads without following it, which would use up its flash message.
    set("PWA-Redirect", `${status} ${out.getHeader("location")}`);
    out.removeHeader("location");
    out.statusCode = 200;
  }
  const type = out.getHeader("content-type");
  // A 304 has no type, so its path has to do.
  const isDocument = type === undefined ? !ASSET_PATH.test(exchange.path) : /html|json/i.test(String(type));
  if (isDocument) stampDocument(exchange, out, set);
  else stampAsset(exchange, out, set, Boolean(release.files[settings.base + exchange.path]));
}
