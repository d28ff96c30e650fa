import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { type Site, startSite } from "../support/site.ts";
import { ENGINES, newTab, type Tab } from "../support/tab.ts";
import { fetchIn, heading, newVisitor, ready, signIn, storedPaths, visit } from "../support/visitor.ts";

let site: Site;
beforeAll(async () => {
  site = await startSite("express", {
    flags: ["--instant", "/job/*", "/once/*", "/logout", "/finish/*", "--outbox", "/about"],
  });
});
beforeEach(() => site.reset());

type Scripted = Pick<Tab, "evaluate">;

/** For each request: whether it was marked as a prefetch. */
const asked = (path: string) =>
  site.proxy.requests.filter(({ line }) => line === `GET ${path}`).map(({ headers }) => headers.purpose === "prefetch");

const reachFor = (tab: Scripted, path: string, type = "mouseover", attributes = "") =>
  tab.evaluate(`(document.body.insertAdjacentHTML("beforeend", '<a href="${path}" ${attributes}>Link</a>'),
    void document.body.lastChild.dispatchEvent(new Event("${type}", { bubbles: true })))`);

async function hover(tab: Scripted, path: string, type?: string) {
  await reachFor(tab, path, type);
  await expect.poll(() => asked(path)).toContain(true);
}

const clickOn = (path: string) => `document.querySelector('a[href="${path}"]').click()`;
const post = (tab: Scripted, path: string) => fetchIn(tab, path, { method: "POST", redirect: "manual" });

describe.each(ENGINES)("%s", (engine) => {
  async function open() {
    const tab = await newTab(engine);
    await tab.goto(site.url);
    await ready(tab);
    return tab;
  }
  async function follow(tab: Tab, path: string) {
    await tab.leaveBy(clickOn(path));
    await ready(tab);
  }

  test("hover, focus and touch each fetch the page, which one click then uses", async () => {
    const tab = await open();
    for (const [number, type] of ["mouseover", "focusin", "touchstart"].entries()) {
      await hover(tab, `/job/${number}`, type);
      await follow(tab, `/job/${number}`);
      expect([await tab.textContent("main"), asked(`/job/${number}`)]).toEqual([
        expect.stringContaining(`Job ${number}`),
        [true],
      ]);
    }
    await tab.leaveBy('location.href = "/job/0"');
    expect(asked("/job/0")).toEqual([true, false]);
  });

  test("a write throws the page away", async () => {
    const tab = await open();
    await hover(tab, "/job/1");
    await post(tab, "/api/leave");
    await follow(tab, "/job/1");
    expect(asked("/job/1")).toEqual([true, false]);
  });
});

describe("with a real pointer", () => {
  async function open() {
    const page = await newVisitor();
    await visit(page, site.url);
    return page;
  }
  async function click(page, path: string) {
    await Promise.all([page.waitForEvent("load"), page.click(`a[href="${path}"]`)]);
    await ready(page);
  }
  async function clickWithoutHover(page, path: string) {
    await Promise.all([page.waitForEvent("load"), page.evaluate(clickOn(path))]);
    await ready(page);
  }

  test("a signed-in page is used, and is on no disk afterwards", async () => {
    const page = await newVisitor();
    await signIn(page, site.url, "first");
    await reachFor(page, "/job/1", "none");
    await page.hover('a[href="/job/1"]');
    await expect.poll(() => asked("/job/1")).toEqual([true]);
    await click(page, "/job/1");
    expect([await heading(page), asked("/job/1")]).toEqual(["About", [true]]);
    expect(await storedPaths(page)).not.toContain("/job/1");
    // The HTTP cache would have made this a conditional request.
    await page.reload();
    const reloaded = site.proxy.requests.findLast(({ line }) => line === "GET /job/1");
    expect([asked("/job/1"), reloaded.headers["if-none-match"]]).toEqual([[true, false], undefined]);
  });

  test("a waiting flash message is shown by the click", async () => {
    const page = await open();
    await post(page, "/greet");
    await hover(page, "/job/1");
    await click(page, "/job/1");
    expect(await page.textContent("#flash")).toBe("Hello");
  });

  test("a redirect is left to the click, and a page is not held for long", async () => {
    const page = await open();
    await hover(page, "/finish/1");
    expect(asked("/about")).toEqual([]);
    await click(page, "/finish/1");
    expect([await heading(page), asked("/about")]).toEqual(["About", [false]]);

    await hover(page, "/job/1");
    await sleep(5500);
    await clickWithoutHover(page, "/job/1");
    expect(asked("/job/1")).toEqual([true, false]);
  });

  test("a write in another tab throws the page away", async () => {
    const page = await open();
    const other = await page.context().newPage();
    await visit(other, `${site.url}/about`);
    await hover(page, "/job/1");
    await post(other, "/about");
    await clickWithoutHover(page, "/job/1");
    expect(asked("/job/1")).toEqual([true, false]);
  });

  test("some links are never fetched", async () => {
    const page = await open();
    site.reset();
    for (const path of ["/about", "/logout", "/once/abc", "/job/1?token=abc", "/job/report.pdf", "/job/1/export"]) {
      await reachFor(page, path, "touchstart");
    }
    await reachFor(page, "/job/2", "touchstart", "download");
    for (const [on, off, attributes] of [
      ["window.Turbo = {}", "delete window.Turbo", ""],
      ["window.htmx = {}", "delete window.htmx", "preload"],
      [
        'Object.defineProperty(navigator.connection, "saveData", { value: true, configurable: true })',
        "delete navigator.connection.saveData",
        "",
      ],
    ]) {
      await page.evaluate(`void (${on})`);
      await reachFor(page, "/job/3", "touchstart", attributes);
      await page.evaluate(off);
    }
    await hover(page, "/job/4");
    expect(site.proxy.requests.filter(({ headers }) => headers.purpose).map(({ line }) => line)).toEqual([
      "GET /job/4",
    ]);
  });
});
