import { once } from "node:events";
import { appendFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { venvBin, writeFiles } from "../support/project.ts";
import { configure, editFile, type Site, startSite } from "../support/site.ts";
import { ENGINES, newTab } from "../support/tab.ts";
import {
  fetchIn,
  heading,
  newVisitor,
  postJson,
  signIn,
  statusBar,
  storedPaths,
  submit,
  visit,
} from "../support/visitor.ts";

// What test/comparison cannot stage: a proxy, a rate limit, a server with one thread, and another project.

describe("behind a proxy", () => {
  let site: Site;
  beforeAll(async () => {
    site = await startSite("express");
  });
  beforeEach(() => site.reset());

  test.each(ENGINES)("%s shows its maintenance notice, and words for a bare error", async (engine) => {
    const tab = await newTab(engine);
    await tab.goto(site.url);
    await tab.evaluate("pwa.ready");
    site.proxy.fault = () => "maintenance";
    await tab.goto(site.url);
    expect(await tab.textContent("h1")).toBe("Back at noon");
    expect(await fetchIn(tab, "/api/news")).toMatchObject({ status: 503, headers: { "retry-after": "600" } });

    site.proxy.fault = () => 502;
    await tab.goto(site.url);
    await expect.poll(tab.status).toMatch(/^The site is not answering · Saved copy from/);
    expect(await fetchIn(tab, "/count/new")).toMatchObject({ status: 502, body: "<h1>Gateway</h1>" });
    await tab.goto(`${site.url}/about`);
    expect(await tab.textContent("h1")).toBe("The site is not answering");
  });

  test.each(ENGINES)("%s is ready although an image never ends, and asks for it once", async (engine) => {
    const tab = await newTab(engine);
    await tab.goto(`${site.url}/webcam`, "window.pwa");
    expect(await tab.evaluate("pwa.ready")).toBe(true);
    expect(site.proxy.count("GET /webcam.jpg")).toBe(1);
    expect(await storedPaths(tab)).toContain("/webcam");
  });
});

describe("with 120 scripts that no template names", () => {
  const unused = Array.from({ length: 120 }, (_, index) => [`static/lib/${index}.js`, `window.loaded = ${index};`]);
  const prepare = (dir: string) => writeFiles(dir, Object.fromEntries(unused));
  const asked = (site: Site) => site.proxy.requests.filter(({ line }) => line.includes("/lib/"));

  test("none is fetched until it is used, and then it belongs to the release, and to the next", async () => {
    const site = await startSite("express", { prepare });
    const page = await newVisitor();
    await visit(page, site.url);
    await visit(page, `${site.url}/about`);
    expect(asked(site)).toEqual([]);
    await page.addScriptTag({ url: "/static/lib/7.js" });
    const inReleases = () =>
      page.evaluate(async () => {
        const names = (await caches.keys()).filter((name) => name.includes(":files:"));
        return (await Promise.all(names.map((cacheName) => caches.match("/static/lib/7.js", { cacheName })))).filter(
          Boolean,
        ).length;
      });
    await expect.poll(inReleases).toBe(1);

    writeFiles(site.dir, { "static/style.css": "h1 { color: blue }" });
    await page.evaluate("pwa.update()");
    await expect.poll(inReleases).toBe(2);
    expect(asked(site)).toHaveLength(1);

    // The HTTP cache holds the old one for a year.
    writeFiles(site.dir, { "static/lib/7.js": "window.loaded = 'changed';" });
    await visit(page, `${site.url}/about`);
    await page.addScriptTag({ url: "/static/lib/7.js" });
    expect(await page.evaluate("loaded")).toBe("changed");
  });

  test("a config that lists them all stops at a 429, and the app still opens offline", async () => {
    const site = await startSite("express", { prepare, config: { cache: { precache: ["**/*.{css,js}"] } } });
    let attempts = 0;
    site.proxy.fault = (line) => (line.includes("/lib/") && ++attempts > 10 ? 429 : undefined);
    const page = await newVisitor();
    await visit(page, site.url);
    // Three are fetched at a time.
    expect(attempts).toBeLessThanOrEqual(13);
    site.proxy.offline();
    await page.goto(`${site.url}/about`);
    expect(await heading(page)).toBe("You are offline");
  });
});

test("a server with one thread is waited for, and a page shown for slowness offers the fresh one", async () => {
  const site = await startSite("flask", {
    flags: ["--outbox", "/api/notes"],
    command: [venvBin("gunicorn"), "-b", "127.0.0.1:{port}", "app:app"],
    prepare(dir) {
      editFile(dir, "app.py", "from pathlib", "import time\nfrom pathlib");
      const slow =
        '\n\n@app.before_request\ndef slow():\n    if request.path in ("/about", "/api/notes"):\n        time.sleep(int(Path("delay").read_text()))\n';
      appendFileSync(join(dir, "app.py"), slow);
    },
  });
  const take = (seconds: number) =>
    writeFiles(site.dir, { delay: `${seconds}`, "bodies/about.txt": `<p id="took">${seconds}</p>` });
  const page = await newVisitor();
  take(0);
  await visit(page, `${site.url}/about`);
  take(5);
  await page.reload();
  expect(await page.textContent("#took")).toBe("5");

  take(13);
  await page.reload();
  expect(await page.textContent("#took")).toBe("5");
  await expect.poll(() => statusBar(page).textContent()).toMatch(/^The site is slow to answer · Saved copy from/);
  await expect.poll(() => statusBar(page).textContent()).toContain("The current page has arrived");
  take(0);
  await submit(page, "Show");
  expect([await page.textContent("#took"), await page.locator("pwa-status").count()]).toEqual(["13", 0]);

  await signIn(page, site.url, "first");
  take(7);
  expect((await postJson(page, "/api/notes", { text: "slow" })).status).toBe(201);
});

describe("when another project takes the port", () => {
  async function startOther(port: string) {
    const other = createServer((req, res) => {
      if (req.url === "/static/style.css")
        return res.writeHead(200, { "Content-Type": "text/css" }).end("h1 { color: rgb(0, 90, 0) }");
      // Like many development servers, it answers every other URL with its page.
      res
        .writeHead(200, { "Content-Type": "text/html" })
        .end('<link rel="stylesheet" href="/static/style.css"><h1>Other</h1>');
    }).listen(Number(port), "127.0.0.1");
    onTestFinished(() => other.close().closeAllConnections());
    await once(other, "listening");
  }

  test.each(ENGINES)("in %s the worker removes itself, and unsent writes stay", async (engine) => {
    const site = await startSite("express", { flags: ["--outbox", "/api/*"] });
    const tab = await newTab(engine);
    await tab.goto(site.url);
    await tab.evaluate("pwa.ready");
    site.proxy.close();
    expect((await postJson(tab, "/api/notes", { text: "waiting" })).status).toBe(202);
    await startOther(new URL(site.url).port);
    await tab.goto(site.url);
    const left = await tab.evaluate(async () => {
      const opening = indexedDB.open("pwa-scaffold:/:outbox");
      await new Promise((resolve) => opening.addEventListener("success", resolve));
      const counting = opening.result.transaction("entries").objectStore("entries").count();
      await new Promise((resolve) => counting.addEventListener("success", resolve));
      const registrations = await navigator.serviceWorker.getRegistrations();
      const saved = (await caches.keys()).filter((name) => !name.endsWith(":visits"));
      return { writes: counting.result, workers: registrations.length, saved };
    });
    expect([await tab.textContent("h1"), left]).toEqual(["Other", { writes: 1, workers: 0, saved: [] }]);
  });

  test("one that uses pwa-scaffold too does not show the first one's pages", async () => {
    const site = await startSite("express");
    const page = await newVisitor();
    await visit(page, `${site.url}/about`);
    await configure(site.dir, { manifest: { name: "Another project" } });
    await page.evaluate("pwa.update()");
    await expect.poll(() => storedPaths(page)).not.toContain("/about");
  });
});
