import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { launchChromium } from "../support/chromium.ts";
import { configure, editFile, type Site, startSite } from "../support/site.ts";
import { fetchIn, heading, newVisitor, postJson, ready, signIn, statusBar, visit } from "../support/visitor.ts";

const axeSource = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
async function violations(page: Page) {
  await page.evaluate(axeSource);
  return page.evaluate(
    "axe.run().then(({ violations }) => violations.map(({ id, nodes }) => id + ' ' + nodes[0].html))",
  );
}
const barStyle = (page: Page, property: string) =>
  page.locator("pwa-status aside").evaluate((bar, name) => getComputedStyle(bar).getPropertyValue(name), property);
const addAppCss = (page: Page, css: string) =>
  page.evaluate(async (css) => document.adoptedStyleSheets.push(await new CSSStyleSheet().replace(css)), css);

let site: Site;
beforeAll(async () => {
  site = await startSite("express", {
    flags: ["--cache-signed-in", "--outbox", "/notes", "/api/notes"],
    config: { ui: { install: true } },
    prepare: (dir) =>
      editFile(dir, "views/page.ejs", "</main>", "<button data-pwa-install>Get the app</button></main>"),
  });
});
beforeEach(() => site.reset());

async function goOffline(page: Page) {
  site.proxy.offline();
  await fetchIn(page, "/api/news");
  await expect.poll(() => statusBar(page).textContent()).toContain("You are offline");
}

test("connection state follows real requests, with no polling while all is well", async () => {
  const page = await newVisitor();
  await visit(page, site.url);
  await page.evaluate(
    "seen = []; for (const name of ['online', 'offline']) addEventListener('pwa:' + name, () => seen.push([name, pwa.online, navigator.onLine]))",
  );
  await sleep(3500);
  expect([site.proxy.count("GET /pwa/ping"), await page.locator("pwa-status").count()]).toEqual([0, 0]);

  await goOffline(page);
  site.proxy.online();
  await page.locator("pwa-status aside").waitFor({ state: "hidden" });
  expect(await page.evaluate("seen")).toEqual([
    ["offline", false, true],
    ["online", true, true],
  ]);
  const pings = site.proxy.count("GET /pwa/ping");
  await sleep(2000);
  expect(site.proxy.count("GET /pwa/ping")).toBe(pings);
});

test.each(["light", "dark"])(
  "axe finds nothing in the bar, the list or our pages, in %s mode, and the CSP blocks nothing",
  async (colorScheme) => {
    const page = await newVisitor({ colorScheme });
    await page.addInitScript(
      "addEventListener('securitypolicyviolation', (event) => console.error('CSP', event.violatedDirective))",
    );
    const blocked: string[] = [];
    page.on("console", (message) => message.text().startsWith("CSP") && blocked.push(message.text()));
    await signIn(page, site.url, "first");
    await visit(page, `${site.url}/notes`);
    await goOffline(page);
    await postJson(page, "/api/notes", { text: "<b>typed</b>" });
    await page.getByRole("button", { name: "Review" }).waitFor();
    expect(await barStyle(page, "background-color")).toBe(
      colorScheme === "dark" ? "rgb(38, 41, 47)" : "rgb(255, 255, 255)",
    );
    expect(await violations(page)).toEqual([]);
    await page.getByRole("button", { name: "Review" }).click();
    await page.getByRole("dialog").getByText("<b>typed</b>").waitFor();
    expect(await violations(page)).toEqual([]);
    await page.keyboard.press("Escape");

    for (const own of ["queued", "unsaved"]) {
      await page.goto(`${site.url}/pwa/${own}.html`);
      expect(await violations(page)).toEqual([]);
    }
    await page.goto(`${site.url}/unseen`);
    await page.getByRole("link", { name: "Notes" }).waitFor();
    expect([await violations(page), blocked]).toEqual([[], []]);
  },
);

test("the app's CSS cannot reach the bar by accident, but can on purpose", async () => {
  const page = await newVisitor();
  await visit(page, site.url);
  await goOffline(page);
  await addAppCss(
    page,
    "* { color: red !important; font-size: 40px !important; letter-spacing: 9px !important; display: block }",
  );
  expect([
    await barStyle(page, "color"),
    await barStyle(page, "font-size"),
    await barStyle(page, "letter-spacing"),
  ]).toEqual(["rgb(28, 31, 36)", "14px", "normal"]);
  await addAppCss(page, ":root { --pwa-background: rgb(1, 2, 3) } pwa-status::part(bar) { border-radius: 0 }");
  expect([await barStyle(page, "background-color"), await barStyle(page, "border-radius")]).toEqual([
    "rgb(1, 2, 3)",
    "0px",
  ]);
  await page.getByRole("button", { name: "Dismiss" }).click();
  expect(await statusBar(page).isVisible()).toBe(false);
});

test("the bar and the app's buttons survive Turbo and htmx replacing the body", async () => {
  const page = await newVisitor();
  await visit(page, site.url);
  for (const url of ["/turbo.js", "/htmx.js"]) await page.addScriptTag({ url });
  const swaps = async () => {
    await page.evaluate("document.body.marked = true; Turbo.visit('/about')");
    await expect.poll(() => page.evaluate("document.body.marked")).toBeUndefined();
    await page.evaluate("htmx.ajax('GET', '/', 'body')");
    await expect.poll(() => heading(page)).toBe("Home");
    await ready(page);
  };
  await swaps();
  await goOffline(page);
  await swaps();
  expect([await statusBar(page).isVisible(), await page.getByText("Get the app").isVisible()]).toEqual([true, false]);
  expect(await page.evaluate("typeof Turbo")).toBe("object");
});

test("install buttons appear once the browser offers, and a click opens its prompt", async () => {
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.addInitScript(
    "BeforeInstallPromptEvent.prototype.prompt = async () => ({ outcome: (window.prompted = 'accepted') })",
  );
  await visit(page, site.url);
  await page.getByRole("button", { name: "Install app" }).waitFor();
  expect(await page.evaluate("pwa.canInstall")).toBe(true);
  await page.getByText("Get the app").click();
  expect(await page.evaluate("[prompted, pwa.canInstall]")).toEqual(["accepted", false]);
  expect([await page.getByText("Get the app").isVisible(), await page.getByText("Install app").isVisible()]).toEqual([
    false,
    false,
  ]);
  await browser.close();
});

test("on iOS the button explains Add to Home Screen", async () => {
  const page = await newVisitor();
  await page.addInitScript(
    "Object.defineProperties(navigator, { standalone: { value: false }, maxTouchPoints: { value: 5 } })",
  );
  await visit(page, site.url);
  await page.getByText("Get the app").click();
  await expect.poll(() => statusBar(page).textContent()).toContain("Add to Home Screen");
});

test("a page that includes the script twice has one of everything", async () => {
  const page = await newVisitor();
  const errors: Error[] = [];
  page.on("pageerror", (error) => errors.push(error));
  await visit(page, site.url);
  await page.evaluate("window.first = pwa");
  await page.addScriptTag({ url: "/pwa/register.js" });
  expect([await page.evaluate("first === pwa"), errors]).toEqual([true, []]);
});

test("text can be translated and stays text, and the bar can be switched off", async () => {
  const name = `Tom & Jerry's </title> {{ 7*7 }} <%= 1 %> #{x} "日本語"`;
  await configure(site.dir, {
    manifest: { name },
    ui: { text: { offline: name, offlineTitle: "<i>Kein Netz</i>", offlineMessage: "Später" } },
  });
  const page = await newVisitor();
  await visit(page, site.url);
  site.proxy.offline();
  await page.reload();
  await expect.poll(() => statusBar(page).textContent()).toContain(name);
  await page.goto(`${site.url}/unseen`);
  expect([await page.textContent("header"), await page.title(), await page.getAttribute("html", "lang")]).toEqual([
    name,
    `<i>Kein Netz</i> · ${name}`,
    "en",
  ]);

  site.proxy.online();
  await configure(site.dir, { ui: { status: false } });
  const quiet = await newVisitor();
  await visit(quiet, site.url);
  site.proxy.offline();
  await quiet.reload();
  await ready(quiet);
  expect([await quiet.evaluate("pwa.online"), await quiet.locator("pwa-status").count()]).toEqual([false, 0]);
});
