import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { startOtherOrigin } from "../support/other-origin.ts";
import { type Site, startSite, withoutCsp } from "../support/site.ts";
import {
  clearHttpCache,
  fetchIn,
  heading,
  headingColour,
  newVisitor,
  ready,
  statusBar,
  storedPaths,
  visit,
} from "../support/visitor.ts";

let site: Site;
beforeAll(async () => {
  site = await startSite("express", {
    prepare: withoutCsp,
    config: { cache: { precache: ["**/*.{css,js}", "/nowhere.css", "/locked.css"] } },
  });
});
beforeEach(() => site.reset());

async function homeVisitor() {
  const page = await newVisitor();
  await visit(page, site.url);
  return page;
}

test.each(["stall", 503, 504] as const)(
  "when every request meets %s, the saved copy is shown and marked",
  async (fault) => {
    const page = await homeVisitor();
    site.proxy.fault = () => fault;
    await page.reload();
    expect([await heading(page), await headingColour(page)]).toEqual(["Home", "rgb(200, 0, 0)"]);
    await page.getByText("News").waitFor();
    await expect.poll(() => statusBar(page).textContent()).toContain("Saved copy from");
    expect((await fetchIn(page, "/api/news")).headers["pwa-saved"]).toMatch(/^\d+$/);
  },
);

test("with no saved copy, a gateway's error is put in words and data gets a JSON 503; the app's own 503 is shown", async () => {
  const page = await homeVisitor();
  await page.goto(`${site.url}/maintenance`);
  expect(await heading(page)).toBe("Back soon");
  site.proxy.fault = () => 502;
  await page.goto(`${site.url}/about`);
  expect(await heading(page)).toBe("The site is not answering");
  site.proxy.offline();
  expect(await fetchIn(page, "/count/new")).toMatchObject({ status: 503, body: '{"error":"offline","offline":true}' });
});

test("a slow page with no saved copy arrives, and slow data is not replaced while the server answers", async () => {
  const page = await homeVisitor();
  const before = await fetchIn(page, "/count/slow");
  await ready(page);
  site.proxy.fault = (line) => (/about|slow/.test(line) ? sleep(5000) : undefined);
  const other = await page.context().newPage();
  const [after] = await Promise.all([fetchIn(page, "/count/slow"), other.goto(`${site.url}/about`)]);
  expect(await heading(other)).toBe("About");
  expect(JSON.parse(after.body).count).toBe(JSON.parse(before.body).count + 1);
  expect(await storedPaths(page)).not.toContain("/count/slow");
});

test("a slow page is awaited while the server answers pings, though there is a saved copy", async () => {
  const page = await homeVisitor();
  site.proxy.fault = (line) => (line === "GET /" ? sleep(5000) : undefined);
  expect((await page.reload())?.headers()["pwa-saved"]).toBeUndefined();
});

test("an install that cannot get the offline page fails, and succeeds on the next visit", async () => {
  const page = await newVisitor();
  site.proxy.fault = (line) => (line.endsWith("offline.html") ? 502 : undefined);
  await page.goto(site.url);
  expect(await page.evaluate("pwa.ready")).toBe(false);
  site.proxy.online();
  await visit(page, site.url);
  expect(await storedPaths(page)).toContain("/pwa/offline.html");
});

test("a redirect through another origin completes, and requests to it are untouched", async () => {
  const elsewhere = await startOtherOrigin((req, res) =>
    req.url === "/back"
      ? res.writeHead(302, { Location: `${site.url}/about` }).end()
      : res.writeHead(200, { "Access-Control-Allow-Origin": "*" }).end("theirs"),
  );
  const page = await homeVisitor();
  await visit(page, `${site.url}/away?to=${elsewhere}/back`);
  expect([page.url(), site.proxy.count("GET /about")]).toEqual([`${site.url}/about`, 1]);
  const [response] = await Promise.all([page.waitForResponse(`${elsewhere}/file`), fetchIn(page, `${elsewhere}/file`)]);
  expect(response.fromServiceWorker()).toBe(false);
});

test("a fragment never answers a navigation, nor a page a fragment's request", async () => {
  const fragment = { headers: { "HX-Request": "true" } };
  const page = await homeVisitor();
  await fetchIn(page, "/mixed", fragment);
  await ready(page);
  site.proxy.offline();
  expect((await fetchIn(page, "/mixed", fragment)).body).toBe("<p>Fragment</p>");
  expect((await fetchIn(page, "/", fragment)).status).toBe(503);
  await page.goto(`${site.url}/mixed`);
  expect(await heading(page)).toBe("You are offline");
});

test("a Range request gets its 206, online and from a stored file, and no 206 is stored", async () => {
  const page = await newVisitor();
  await visit(page, `${site.url}/about`);
  const range = (url: string, bytes: string) => fetchIn(page, url, { headers: { Range: `bytes=${bytes}` } });
  expect(await range("/static/dot.svg?part", "1-3")).toMatchObject({ status: 206, body: "svg" });
  await ready(page);
  expect(await storedPaths(page)).not.toContain("/static/dot.svg?part");

  await page.evaluate("pwa.cache('/static/dot.svg')");
  site.proxy.offline();
  await clearHttpCache(page);
  const { size } = statSync(`${site.dir}/static/dot.svg`);
  expect(await range("/static/dot.svg", "1-3")).toMatchObject({
    status: 206,
    body: "svg",
    headers: { "content-range": `bytes 1-3/${size}` },
  });
  expect(await range("/static/dot.svg", "-5")).toMatchObject({ status: 206, body: "svg>\n" });
  expect(await range("/static/style.css", "0-1")).toMatchObject({ status: 206, body: "h1" });
  expect(await range("/static/dot.svg", "9999-")).toMatchObject({
    status: 416,
    headers: { "content-range": `bytes */${size}` },
  });
});

test("streams, downloads and large bodies pass through and are not stored", async () => {
  const page = await homeVisitor();
  const firstLine = () =>
    fetch("/lines").then(async (response) => new TextDecoder().decode((await response.body.getReader().read()).value));
  expect(await page.evaluate(firstLine)).toBe("1\n");
  const [again] = await Promise.all([page.waitForResponse("**/lines"), page.evaluate(firstLine)]);
  expect(again.fromServiceWorker()).toBe(false);

  expect(
    await page.evaluate("fetch('/large.json').then((response) => response.json()).then((text) => text.length)"),
  ).toBe(6e6);
  const [download] = await Promise.all([page.waitForEvent("download"), page.evaluate("location.href = '/download'")]);
  expect(statSync(await download.path()).size).toBe(8e6);
  expect(site.proxy.count("GET /download")).toBe(1);
  const [upload] = await Promise.all([
    page.waitForResponse("**/api/raw"),
    fetchIn(page, "/api/raw", { method: "PUT", headers: { "Content-Type": "image/png" }, body: "x" }),
  ]);
  expect([upload.status(), upload.fromServiceWorker()]).toEqual([204, false]);
  expect((await storedPaths(page)).filter((path) => /lines|large|download/.test(path))).toEqual([]);
});

test("with storage full, the network's answers still arrive", async () => {
  const page = await homeVisitor();
  const session = await page.context().newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", { origin: site.url, quotaSize: 1 });
  await visit(page, `${site.url}/about`);
  expect([await heading(page), await headingColour(page)]).toEqual(["About", "rgb(200, 0, 0)"]);
  expect((await fetchIn(page, "/count/full")).status).toBe(200);
  expect(await storedPaths(page)).not.toContain("/about");
});

test("precache URLs that answer 404 or 401 do not stop the install", async () => {
  const paths = await storedPaths(await homeVisitor());
  expect([site.proxy.count("GET /nowhere.css"), site.proxy.count("GET /locked.css")]).toEqual([1, 1]);
  expect(paths.filter((path) => /^\/(static\/)?\w+\.css/.test(path))).toEqual(["/static/style.css"]);
});

test("after a forced reload, the worker takes the page back", async () => {
  const page = await homeVisitor();
  const session = await page.context().newCDPSession(page);
  await Promise.all([page.waitForEvent("load"), session.send("Page.reload", { ignoreCache: true })]);
  await ready(page);
  site.proxy.offline();
  expect((await fetchIn(page, "/api/news")).headers["pwa-saved"]).toMatch(/^\d+$/);
});
