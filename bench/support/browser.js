import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { findBrowser } from "../../scripts/find-browser.js";
import { fail } from "../../scripts/install.js";
import { serve } from "./processes.js";

/** Gives what a page leaves running the time to end, so that it is not charged to the next. */
export const settle = () => sleep(150);

/** Calls `work` with a tab in a new Chromium. */
export async function inBrowser(scratch, work) {
  const browser = await puppeteer.launch({
    executablePath: findBrowser("chromium") ?? fail("No Chromium found. Run `npm test`, or set CHROMIUM_PATH."),
    userDataDir: join(scratch, "profile"),
    args: ["--no-sandbox", "--disable-gpu"],
    networkEnabled: false,
    // A debugger attached to a worker slows its start.
    targetFilter: (target) => target.type() !== "service_worker",
  });
  try {
    return await work(await browser.newPage());
  } finally {
    await browser.close();
  }
}

export async function stopWorkers(page) {
  const session = await page.createCDPSession();
  await session.send("ServiceWorker.enable");
  await session.send("ServiceWorker.stopAllWorkers");
  await session.detach();
}

/** Serves each folder, every response `delay` ms late, and browses it until its worker has stored the first page. */
export async function openSites(page, dirs, delay) {
  const sites = {};
  for (const [name, dir] of Object.entries(dirs)) {
    sites[name] = { ...(await serve(dir, undefined, { DELAY: delay })), hasWorker: name !== "none" };
    await page.goto(sites[name].url);
    if (!sites[name].hasWorker) continue;
    await page.waitForFunction("navigator.serviceWorker.controller?.state === 'activated'");
    await page.evaluate("window.pwa?.ready");
    await page.goto(sites[name].url);
    await settle();
  }
  return sites;
}

/** Runs in the page. */
async function readPage() {
  const paint = await new Promise((resolve) => {
    new PerformanceObserver(() => {
      const [entry] = performance.getEntriesByName("first-contentful-paint");
      if (entry) resolve(entry.startTime);
    }).observe({ type: "paint", buffered: true });
  });
  const [{ loadEventStart, responseStart }] = performance.getEntriesByType("navigation");
  const links = [...document.querySelectorAll("link[rel=stylesheet]")];
  return {
    start: performance.timeOrigin,
    firstByte: responseStart,
    load: loadEventStart,
    paint,
    purpose: document.body.dataset.purpose,
    hasWorker: Boolean(navigator.serviceWorker.controller),
    isWhole: document.title === "Visit" && links.every(({ sheet }) => sheet?.cssRules.length > 0),
  };
}

/** The page's own timings, in ms since `start`. Throws unless it is the app's page, with all its styles. */
export async function timingsOf(page, site) {
  const found = await page.evaluate(readPage);
  if (found.isWhole && found.hasWorker === site.hasWorker) return found;
  throw new Error(`The visit to ${page.url()} went wrong: ${JSON.stringify(found)}`);
}

/** Comes from elsewhere. With `cold`, the worker has to start first. */
export async function visit(page, site, { path = "/", cold = false } = {}) {
  await page.goto("about:blank");
  if (cold) await stopWorkers(page);
  await settle();
  await page.goto(site.url + path);
  const timings = await timingsOf(page, site);
  await settle();
  return timings;
}
