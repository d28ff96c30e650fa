import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import type { Finding } from "../../src/doctor/finding.ts";
import type { PageResult } from "../../src/doctor/offline/types.ts";
import { launchChromium } from "../support/chromium.ts";
import { cli, tempProject } from "../support/project.ts";
import { configure } from "../support/site.ts";
import { type Shop, startShop, TITLE } from "./shop.ts";
import { idsOf, serveSite } from "./site.ts";

let shop: Shop;
let result: { pages: PageResult[]; findings: Finding[]; checks: unknown[]; exitCode: number };
const report = join(tempProject(), "report.html");

beforeAll(async () => {
  shop = await startShop();
  const pages = ["/shop", "stock", `${shop.url}/live`, "/receipt", "/admin/users", "/nope", "/shop"];
  const { stdout, exitCode } = await shop.doctor(...pages, "--report", report, "--json");
  result = { ...JSON.parse(stdout), exitCode };
});

const pageAt = (path: string) => result.pages.find(({ url }) => url === shop.url + path);
const adviceOn = (path: string) =>
  Object.fromEntries(
    pageAt(path).missing.map(({ kind, url, causes }) => [
      `${kind} ${new URL(url).pathname}`,
      causes.map(({ why, config }) => config?.cache ?? why),
    ]),
  );

test("each page is tried once, and no link is followed", () => {
  expect(result.pages.map(({ url, opens }) => `${new URL(url).pathname} ${opens}`)).toEqual([
    "/ saved-copy",
    "/shop saved-copy",
    "/stock saved-copy",
    "/live saved-copy",
    "/receipt offline-page",
    "/admin/users offline-page",
    "/nope not-tried",
  ]);
  expect(shop.log()).not.toContain("followed a link");
  expect(result.findings.filter(({ severity }) => severity === "error")).toMatchObject([
    { id: "page.unreachable", evidence: expect.stringContaining("404") },
  ]);
  expect(result.exitCode).toBe(1);
});

test("an image that is broken online too is no loss", () => {
  expect(pageAt("/").missing).toEqual([]);
  expect(result.checks).toContainEqual({ name: "Offline: /", status: "ok" });
});

test("other origins' files are missing although the HTTP cache had them, the stylesheet's font too", () => {
  const { cdn, fonts, photos } = shop.origins;
  expect(adviceOn("/shop")).toEqual({
    "style /theme.css": [{ origins: [cdn] }],
    "script /lib.js": [{ origins: [cdn] }],
    "font /a.woff2": [{ origins: [fonts] }],
    "image /1.png": [{ routes: [{ match: `${photos}/*`, strategy: "network-first", opaque: true }] }],
  });
});

test("missing data comes with the setting that would keep it, or with the cause", () => {
  expect(adviceOn("/stock")).toEqual({
    "data /api/stock": [{ ignoreParams: ["stamp"] }],
    "data /api/list.csv": [{ routes: [{ match: "/api/list.csv", strategy: "network-first" }] }],
  });
  expect(adviceOn("/live")).toEqual({
    "data /api/price": [expect.stringContaining("no-store")],
    "data /admin/count": [expect.stringContaining("cache.exclude")],
    "data /api/query": [expect.stringContaining("POST")],
  });
  expect(pageAt("/receipt").causes).toMatchObject([{ why: expect.stringContaining("no-store") }]);
  expect(pageAt("/admin/users").causes).toMatchObject([{ why: expect.stringContaining("cache.exclude") }]);
});

test("the report needs no other file, has each page's pictures side by side, and shows the site's text as text", async () => {
  const page = await (await launchChromium()).newPage();
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await page.goto(pathToFileURL(report).href);
  expect(requested.filter((url) => !url.startsWith("data:"))).toEqual([pathToFileURL(report).href]);
  expect(await page.locator("#page-1 h2").textContent()).toBe(`/shop ${TITLE}`);
  expect(await page.locator("script, b, [onerror]").count()).toBe(0);
  const [online, offline] = await page
    .locator("#page-1 img")
    .evaluateAll((images) => images.map(({ x, y, naturalWidth, src }) => ({ x, y, naturalWidth, src })));
  expect(offline).toMatchObject({ y: online.y, naturalWidth: 1024 });
  expect(offline.x).toBeGreaterThan(online.x);
  expect(offline.src).not.toBe(online.src);
  await page.context().close();
});

test("the config that the report advises does keep what was missing", async () => {
  const [, block = ""] = /<pre>(.*?)<\/pre>/s.exec(readFileSync(report, "utf8")) ?? [];
  await configure(shop.dir, JSON.parse(`{${block.replaceAll("&#34;", '"')}}`));
  await shop.restart();
  const { all, exitCode } = await shop.doctor("/shop", "/stock", "/old", "--report", report);
  for (const page of ["/shop", "/stock", "/old leads to /, and"]) {
    expect(all).toContain(`ok  Offline: ${page} opens from its saved copy, with nothing missing`);
  }
  expect(all).toContain("Found no errors and no warnings.");
  expect(exitCode).toBe(0);
});

test("another tool's worker: the start URL is tried, an offline page sent as 200 is told from a copy, and no config is advised", async () => {
  const worker = `
    oninstall = (event) => event.waitUntil(caches.open("site").then((cache) => cache.addAll(["/", "/sorry"])));
    const saved = async (request) => (await caches.match(request)) ?? (request.mode === "navigate" && caches.match("/sorry"));
    onfetch = (event) => event.request.url.endsWith("/bare") || event.respondWith(fetch(event.request).catch(() => saved(event.request)));`;
  const files = {
    "/sw.js": { body: worker },
    "/sorry": { body: "Sorry" },
    "/home": { body: "Home" },
    "/bare": { body: "Bare" },
  };
  const url = await serveSite({ files, manifest: { start_url: "/home" } });
  const { stdout } = await cli(tempProject(), ["doctor", url.href, "/bare", "--json"]);
  const { pages, findings, checks } = JSON.parse(stdout);
  expect(pages, stdout).toMatchObject([
    { role: "given", opens: "saved-copy", missing: [{ kind: "script", url: `${url}app.js` }] },
    { role: "start", url: `${url}home`, opens: "offline-page" },
    { role: "named", opens: "browser-error" },
  ]);
  expect(idsOf(findings)).toEqual(["browser.missing", "browser.offline", "browser.unsaved"]);
  expect(checks).toContainEqual({ name: "Chromium: offline reload", status: "error" });
  expect(stdout).not.toContain("pwa.config.json");
});
