import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { startOtherOrigin } from "../support/other-origin.ts";
import { someFont } from "../support/project.ts";
import { holdBack } from "../support/proxy.ts";
import { ADAPTERS, type Site, startSite, withoutCsp } from "../support/site.ts";
import { ENGINES, newTab } from "../support/tab.ts";
import {
  clearHttpCache,
  fetchIn,
  heading,
  newVisitor,
  ready,
  signIn,
  statusBar,
  storedPaths,
  submit,
  visit,
} from "../support/visitor.ts";

const LIBRARY = "window.library = 'loaded';";
let site: Site;
let cdn: string;
let cdnPage: string;
let cdnState: "up" | "down" | "silent";
let cdnAsked: string[];

beforeAll(async () => {
  const open = { "Access-Control-Allow-Origin": "*", "Cache-Control": "no-cache" };
  const serve = (files: Record<string, [string, string | Buffer]>) =>
    startOtherOrigin((req, res) => {
      cdnAsked.push(req.url);
      if (cdnState !== "up") return cdnState === "down" && req.socket.destroy();
      if (req.url === "/latest/theme.css") return res.writeHead(302, { ...open, Location: "/v2/theme.css" }).end();
      const [type, body] = files[req.url] ?? [];
      res.writeHead(type ? 200 : 404, { ...open, "Content-Type": type ?? "text/plain" }).end(body);
    });
  const fonts = await serve({
    "/face.woff2": ["font/woff2", readFileSync(someFont())],
    "/analytics.js": ["text/javascript", ""],
  });
  cdn = await serve({
    "/library.js": ["text/javascript", LIBRARY],
    "/v2/theme.css": [
      "text/css",
      `@font-face { font-family: Face; src: url(${fonts}/face.woff2) } h1 { font-family: Face; margin-top: 7px }`,
    ],
  });
  const integrity = `sha256-${createHash("sha256").update(LIBRARY).digest("base64")}`;
  cdnPage = `/with?html=${encodeURIComponent(
    `<link rel="stylesheet" href="${cdn}/latest/theme.css"><script src="${cdn}/library.js" integrity="${integrity}" crossorigin></script><script async src="${fonts}/analytics.js"></script>`,
  )}`;
  site = await startSite("express", {
    prepare: withoutCsp,
    config: {
      manifest: { start_url: "/start?source=icon" },
      cache: { signedIn: true, origins: [cdn], ignoreParams: ["ref"] },
      ui: { text: { de: { savedCopy: "Stand: {time}" }, sv: { offline: "Ingen anslutning" } } },
    },
  });
});
beforeEach(() => {
  site.reset();
  cdnState = "up";
  cdnAsked = [];
});

async function visitorAt(path: string) {
  const page = await newVisitor();
  await visit(page, site.url + path);
  return page;
}
const landsOn = (page: Page, path: string) => page.goto(site.url + path).then(() => page.url().replace(site.url, ""));

test("the start URL opens after a deep link, and leads where it does for this viewer", async () => {
  const page = await visitorAt("/page/3");
  site.proxy.offline();
  expect([await landsOn(page, "/start?source=icon"), await heading(page)]).toEqual(["/about", "About"]);
  site.proxy.online();
  await signIn(page, site.url, "first");
  site.proxy.offline();
  expect([await landsOn(page, "/start?source=icon"), await heading(page)]).toEqual(["/account", "Account"]);
  expect(site.proxy.count("GET /start?source=icon")).toBe(2);
});

test.each(ENGINES)("in %s a redirect leads to its saved page, unless it may be an action", async (engine) => {
  const tab = await newTab(engine);
  for (const path of ["/", "/docs", "/finish/3"]) {
    await tab.goto(site.url + path);
    await tab.evaluate("pwa.ready");
  }
  site.proxy.offline();
  await tab.goto(`${site.url}/docs`);
  expect([await tab.evaluate("location.pathname"), await tab.textContent("main p:not([id])")]).toEqual([
    "/docs/",
    "Docs",
  ]);
  await tab.goto(`${site.url}/finish/3`);
  expect(await tab.textContent("h1")).toBe("You are offline");
});

test("tracking parameters and cache busters make no other copy, and one path cannot fill a cache", async () => {
  const page = await visitorAt("/?utm_source=mail&ref=x");
  await page.evaluate(async () => {
    for (let poll = 0; poll < 205; poll++)
      for (const name of ["_", "since"]) await fetch(`/count/${name}?${name}=${poll}`);
  });
  await visit(page, `${site.url}/about`);
  const paths = await storedPaths(page);
  expect(paths.filter((path) => path.startsWith("/count/_"))).toEqual(["/count/_"]);
  site.proxy.offline();
  await page.goto(`${site.url}/?fbclid=abc`);
  await page.getByText("News").waitFor();
  expect((await fetchIn(page, "/count/_?_=999")).status).toBe(200);
});

describe.each(["the first page", "a later page"])("on %s", (which) => {
  test.each(["down", "silent"] as const)("a CDN's files are kept, for when it is %s", async (state) => {
    const page = await visitorAt(which === "the first page" ? cdnPage : "/");
    if (which !== "the first page") await visit(page, site.url + cdnPage);
    await expect.poll(async () => (await storedPaths(page)).filter((path) => path.startsWith("http")).length).toBe(3);
    if (which !== "the first page") expect(cdnAsked).toHaveLength(5);
    site.proxy.offline();
    cdnState = state;
    await clearHttpCache(page);
    await page.goto(site.url + cdnPage, { waitUntil: "domcontentloaded" });
    const looks =
      "document.fonts.load('9px Face').then((faces) => [library, getComputedStyle(document.querySelector('h1')).marginTop, faces.length])";
    expect(await page.evaluate(looks)).toEqual(["loaded", "7px", 1]);
  });
});

test.each([
  ["Turbo", '<script src="/turbo.js"></script><div>'],
  ["hx-boost", '<script src="/htmx.js"></script><div hx-boost="true">'],
])("a page reached by %s opens offline, and an unseen one gives the offline page", async (_name, start) => {
  const links = `/with?html=${encodeURIComponent(`${start}<a href="/job/1">Seen</a> <a href="/job/2">Unseen</a></div>`)}`;
  const page = await visitorAt("/");
  await visit(page, site.url + links);
  await page.getByText("Seen", { exact: true }).click();
  await page.getByText("Job 1").waitFor();
  await expect.poll(() => storedPaths(page)).toContain("/job/1");
  site.proxy.offline();
  await page.reload();
  await page.getByText("Job 1").waitFor();

  await page.goto(site.url + links);
  await page.getByText("Seen", { exact: true }).click();
  await page.getByText("Job 1").waitFor();
  await expect.poll(() => statusBar(page).textContent()).toContain("Saved copy from");
  await page.goto(site.url + links);
  await page.getByText("Unseen").click();
  await page.getByRole("heading", { name: "You are offline" }).waitFor();
  expect(page.url()).toBe(`${site.url}/job/2`);
});

test("a copy from before signing in is labelled as one", async () => {
  const page = await visitorAt("/page/1");
  await signIn(page, site.url, "first");
  site.proxy.offline();
  await page.goto(`${site.url}/page/1`);
  await expect.poll(() => statusBar(page).textContent()).toContain("Saved before you signed in");
});

describe.each(ADAPTERS)("%s", (framework) => {
  test("a page that showed a flash message is kept without it; signed in, the signed-out copy is not shown", async () => {
    const own = await startSite(framework, { config: { cache: { signedIn: false } } });
    const page = await newVisitor();
    await visit(page, own.url);
    await page.evaluate("pwa.clear()");
    await submit(page, "Greet");
    await ready(page);
    expect(await page.textContent("#flash")).toBe("Hello");
    own.proxy.offline();
    await page.goto(own.url);
    expect([await heading(page), await page.textContent("#flash")]).toEqual(["Home", ""]);

    own.proxy.online();
    await signIn(page, own.url, "first");
    own.proxy.offline();
    await page.goto(own.url);
    expect(await page.textContent("main p")).toContain("Your own pages are not kept on this device");
  });
});

describe("data-pwa-keep", () => {
  async function keep(page: Page, count: number) {
    await page.addInitScript(
      "window.progress = []; addEventListener('pwa:keeping', ({ detail }) => progress.push(detail.done)); window.kept = new Promise((resolve) => addEventListener('pwa:kept', ({ detail }) => resolve(detail)))",
    );
    await page.goto(`${site.url}/jobs/${count}`);
    return page.evaluate("kept");
  }
  const jobsAsked = () => site.proxy.requests.filter(({ line }) => line.startsWith("GET /job/")).length;

  test("stores 500 pages with their files, says where it stopped, and keeps them through browsing", async () => {
    const page = await visitorAt("/");
    expect(await keep(page, 503)).toEqual({ kept: 500, total: 500, overLimit: 3 });
    expect((await page.evaluate("progress")).at(-1)).toBe(500);
    await expect.poll(() => statusBar(page).textContent()).toBe("500 pages available offline · The limit is 500 pages");
    expect(site.proxy.requests.filter(({ line }) => /logout|once|download/.test(line))).toEqual([]);
    await keep(page, 503);
    expect(jobsAsked()).toBe(500);

    await page.evaluate(async () => {
      const headers = { "HX-Boosted": "true" };
      for (let number = 0; number < 60; number++) await fetch(`/page/${number}`, { headers });
    });
    await visit(page, site.url);
    // The 50 newest, with the home page and the start page.
    const browsed = (await storedPaths(page)).filter((path) => path.startsWith("/page/"));
    expect([browsed.length, browsed[0]]).toEqual([48, "/page/12"]);
    site.proxy.offline();
    await clearHttpCache(page);
    await page.goto(`${site.url}/job/0`);
    expect(await page.evaluate("document.images[0].naturalWidth")).toBe(40);
  }, 240_000);

  test("stops at a 429, and asks for nothing under Save-Data", async () => {
    const page = await visitorAt("/");
    let attempts = 0;
    site.proxy.fault = (line) => (line.startsWith("GET /job/") && ++attempts > 5 ? 429 : undefined);
    expect(await keep(page, 40)).toMatchObject({ kept: 5, total: 40 });
    expect(attempts).toBeLessThanOrEqual(8);

    site.reset();
    const frugal = await newVisitor();
    await frugal.addInitScript("Object.defineProperty(navigator.connection, 'saveData', { value: true })");
    await visit(frugal, `${site.url}/jobs/5`);
    await frugal.evaluate("pwa.cache('/job/9')");
    expect([jobsAsked(), await storedPaths(frugal)]).toEqual([1, expect.arrayContaining(["/static/dot.svg?job=0"])]);
  });
});

test.each([
  ["de-AT", "de", /^Sie sind offline · Stand: /, "Sie sind offline", "ltr"],
  ["ar", "ar", /^أنت غير متصل/, "أنت غير متصل", "rtl"],
  ["sv", "sv", /^Ingen anslutning · Saved copy/, "You are offline", "ltr"],
  ["fi", undefined, /^You are offline/, "You are offline", "ltr"],
])(
  "a page in %s has the bar and our pages in its language, and downloads no other",
  async (tag, file, bar, title, dir) => {
    const page = await visitorAt(`/in/${tag}`);
    const downloads = site.proxy.requests.map(({ line }) => line).filter((line) => line.includes("/pwa/text/"));
    expect(downloads).toEqual(file ? [`GET /pwa/text/${file}.json`] : []);
    site.proxy.offline();
    await page.reload();
    await expect.poll(() => statusBar(page).textContent()).toMatch(bar);
    expect(await page.locator("pwa-status aside").getAttribute("dir")).toBe(dir);
    await page.goto(`${site.url}/unseen`);
    expect([await heading(page), await page.getAttribute("html", "dir")]).toEqual([title, dir]);
  },
);

test("a request of ours with cookies gives way to a write, and is sent again after it", async () => {
  const page = await newVisitor();
  await signIn(page, site.url, "first");
  const late = holdBack();
  site.proxy.fault = (line) => (line === "GET /job/77" ? late.promise : undefined);
  const kept = page.evaluate("pwa.cache('/job/77')");
  await expect.poll(() => site.proxy.count("GET /job/77")).toBe(1);
  await fetchIn(page, "/greet", { method: "POST", redirect: "manual" });
  late.resolve();
  expect(await kept).toHaveLength(1);
  const order = site.proxy.requests.map(({ line }) => line).filter((line) => /job\/77|greet/.test(line));
  expect(order).toEqual(["GET /job/77", "POST /greet", "GET /job/77"]);
});

test("a redirect that the browser remembers is not taken for a sign-out", async () => {
  const page = await newVisitor();
  await signIn(page, site.url, "first");
  await visit(page, `${site.url}/docs`);
  site.proxy.offline();
  await page.goto(`${site.url}/docs`);
  expect(await page.textContent("main")).toContain("Docs");
  await page.goto(`${site.url}/account`);
  expect(await heading(page)).toBe("Account");
});
