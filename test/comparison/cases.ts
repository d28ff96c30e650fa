import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect } from "vitest";
import type { Side } from "./compare.ts";
import { addForm, requestInPage } from "./in-page.ts";

const caching = (value: string) => ({ headers: { "Cache-Control": value } });
const ELEMENTS = ["image", "script", "style", "font"];
const ABORTED = { aborted: true, delay: 60_000 };

/** How the page asks (`kind`, `method`, `init`, `aborted`) and how the app answers (the rest; see app/answers.js). */
export const TABLE = {
  "a captcha": { kind: "image", ...caching("no-cache") },
  "an avatar with a validator": { kind: "image", validator: "changing etag", ...caching("no-cache") },
  "an image that is fresh for a while": { kind: "image", ...caching("max-age=600") },
  "an image with no referrer": { kind: "image", init: { referrerPolicy: "no-referrer" }, ...caching("no-store") },
  "a missing image": { kind: "image", status: 404 },
  "an image that redirects to another origin": { kind: "image", redirect: 302, elsewhere: true },
  "a font that must be revalidated": { kind: "font", validator: "etag", ...caching("no-cache") },
  "a generated script": { kind: "script", ...caching("no-cache") },
  "a script that is fresh for a while": { kind: "script", gzip: true, ...caching("max-age=600") },
  "a generated stylesheet": { kind: "style", validator: "date", ...caching("max-age=0") },
  "a page": { kind: "page" },
  "a page that sets a cookie": { kind: "page", cookie: true, headers: { Vary: "Cookie" } },
  "a page that is fresh for a while": { kind: "page", ...caching("private, max-age=600") },
  "a page with a validator": { kind: "page", validator: "etag", ...caching("no-cache") },
  "a streamed page": { kind: "page", streamed: true, gzip: true },
  "a page that redirects": { kind: "page", redirect: 302 },
  "the app's maintenance notice": { kind: "page", status: 503, headers: { "Retry-After": "60" } },
  "the app's own 502": { kind: "page", status: 502 },
  "a rate limit's page": { kind: "page", status: 429, headers: { "Retry-After": "1" } },
  "a page that wants a bearer token": { kind: "page", challenge: "Bearer" },
  "a frame": { kind: "iframe", ...caching("no-cache") },
  JSON: { kind: "fetch" },
  "JSON that varies": {
    kind: "fetch",
    init: { headers: { "X-Team": "a" } },
    headers: { Vary: "X-Team", "Cache-Control": "max-age=600" },
  },
  "JSON asked for afresh": { kind: "fetch", init: { cache: "reload" }, ...caching("max-age=600") },
  "JSON asked for without cookies": { kind: "fetch", cookie: true, init: { credentials: "omit" } },
  "the app's 503 as JSON": { kind: "fetch", status: 503 },
  "a range": { kind: "fetch", init: { headers: { Range: "bytes=2-5" } } },
  "a redirect that is not followed": { kind: "fetch", redirect: 302, init: { redirect: "manual" } },
  "a redirect that is an error": { kind: "fetch", redirect: 302, init: { redirect: "error" } },
  "a redirect to another origin, without CORS": { kind: "fetch", redirect: 302, elsewhere: true },
  "a wrong integrity": { kind: "fetch", init: { integrity: `sha256-${"A".repeat(43)}=` } },
  "an aborted fetch": { kind: "fetch", ...ABORTED },
  "an aborted POST": { kind: "fetch", method: "POST", ...ABORTED },
  "an aborted XHR": { kind: "xhr", ...ABORTED },
  "a keepalive POST": { kind: "fetch", method: "POST", init: { keepalive: true } },
  "a POST that is moved": { kind: "fetch", method: "POST", redirect: 307 },
  HEAD: { kind: "fetch", method: "HEAD" },
  "an XHR": { kind: "xhr", validator: "etag", ...caching("no-cache") },
  "a DELETE by XHR": { kind: "xhr", method: "DELETE", status: 204 },
  "a beacon": { kind: "beacon" },
  "a search form": { kind: "form", method: "GET" },
  "a form": { kind: "form", method: "POST", redirect: 303, cookie: true },
  "a form that is refused": { kind: "form", method: "POST", status: 422 },
  "a form that is moved": { kind: "form", method: "POST", redirect: 308 },
  "an upload": { kind: "form", method: "POST", enctype: "multipart/form-data", redirect: 307 },
  "a link to a download": { kind: "download" },
  "a download link": { kind: "download", init: { download: "" } },
};

const oneOf = (...values: unknown[]) => fc.constantFrom(...values);
const rarely = (...values: unknown[]) => oneOf(undefined, undefined, ...values);

const anyCase = fc
  .record({
    kind: oneOf("page", "iframe", "fetch", "fetch", "xhr", "form", "beacon", "download", ...ELEMENTS),
    method: oneOf("GET", "GET", "GET", "POST", "PUT", "PATCH", "DELETE"),
    status: oneOf(200, 200, 200, 200, 200, 201, 400, 403, 404, 410, 500, 502, 503),
    caching: oneOf(
      "",
      "no-cache",
      "no-store",
      "max-age=600",
      "private, max-age=600",
      "public, max-age=0, s-maxage=600",
      "max-age=600, immutable",
    ),
    vary: rarely("Cookie", "Accept", "*"),
    validator: rarely("etag", "changing etag"),
    cookie: rarely(true),
    redirect: rarely(undefined, undefined, 301, 302, 303, 307),
    challenge: rarely(undefined, undefined, undefined, undefined, "Bearer"),
    range: rarely(true),
    gzip: rarely(true),
    streamed: rarely(true),
    delay: rarely(undefined, 700),
    aborted: rarely(undefined, undefined, true),
  })
  .map(({ caching, vary, range, aborted, method, ...rest }) => {
    const byScript = rest.kind === "fetch" || rest.kind === "xhr";
    return {
      ...rest,
      validator: rest.status === 200 ? rest.validator : undefined,
      headers: { "Cache-Control": (rest.kind === "download" ? "no-store" : caching) || undefined, Vary: vary },
      ...(rest.kind === "form" && { method: method === "GET" ? "GET" : "POST" }),
      ...(byScript && { method, init: range && { headers: { Range: "bytes=2-5" } } }),
      // Left alone, Firefox lets a redirected request run on after it is aborted.
      ...(byScript && aborted && { ...ABORTED, redirect: undefined }),
    };
  });

export const generatedCases = (seed: number, numRuns: number) => fc.sample(anyCase, { seed, numRuns, unbiased: true });

export async function receivedAt(side: Side, url: string) {
  const received = await (await fetch(`${side.url}/control/received`)).json();
  return received.filter(({ line }) => line.endsWith(` ${url}`));
}

/** Gives up without failing: whether the condition had to come true is left to the comparison. */
async function waitFor(condition: () => Promise<unknown>) {
  const deadline = Date.now() + 5000;
  while (Date.now() < deadline && !(await condition())) await sleep(50);
}

/** Nothing in the page says when a beacon or a download has reached the server. */
async function sendUnwatched(side: Side, url: string, spec) {
  const lastHop = spec.redirect ? `${url}/onward` : url;
  const before = (await receivedAt(side, lastHop)).length;
  const seen = await side.tab.evaluate(requestInPage, { ...spec, url });
  await waitFor(async () => (await receivedAt(side, lastHop))[before]);
  await sleep(700 + (spec.delay ?? 0));
  return seen;
}

/** Aborts once the server has the request. On a timer, a busy machine may abort before it is sent. */
export async function sendAndAbort(side: Side, url: string, spec) {
  const before = (await receivedAt(side, url)).length;
  const arrived = async () => (await receivedAt(side, url))[before];
  await side.tab.evaluate(`void (window.outcome = (${requestInPage})(${JSON.stringify({ ...spec, url })}))`);
  await expect.poll(arrived).toBeDefined();
  const seen = await side.tab.evaluate("(window.abortRequest(), window.outcome)");
  await waitFor(async () => (await arrived()).cancelled);
  return seen;
}

async function ask(side: Side, url: string, spec) {
  const { tab } = side;
  const { kind, method, enctype = "application/x-www-form-urlencoded" } = spec;
  if (kind === "beacon" || kind === "download") return sendUnwatched(side, url, spec);
  if (spec.aborted) return sendAndAbort(side, url, spec);
  if (kind === "page") await tab.leaveBy(`location.href = "${url}"`);
  else if (kind === "form") {
    await tab.evaluate(addForm, { url, method, enctype });
    await tab.leaveBy("document.querySelector('button').click()");
  } else return tab.evaluate(requestInPage, { ...spec, url });
  return tab.evaluate(
    "[location.pathname, document.querySelector('h1').textContent, document.querySelectorAll('pwa-status').length]",
  );
}

/** Asks once, and again from another page, which is when a cache or a saved copy would show. */
export const askTwice = (spec) => async (side: Side) => {
  const url = await side.define(spec);
  const first = await ask(side, url, spec);
  await side.tab.leaveBy('location.href = "/other"');
  return [first, await ask(side, url, spec)];
};
