import { setTimeout as sleep } from "node:timers/promises";
import { inBrowser, openSites, settle, timingsOf } from "./support/browser.js";
import { compared } from "./support/report.js";
import { mapValues, medians } from "./support/sampling.js";
import { instantPageSite, ourSite, plainSite, workboxSite } from "./support/visit-sites.js";

const ROUNDS = 11;
const DELAY_MS = 200;
const HOVER_MS = 300;
const TOUCH_MS = 80;

/** Runs in the page. Gives the middle of the link. */
function watchLink() {
  const link = document.querySelector("a");
  link.addEventListener("click", () => sessionStorage.setItem("clicked", performance.timeOrigin + performance.now()));
  const { x, y, width, height } = link.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

async function hoverAndClick({ mouse }, point) {
  await mouse.move(...point);
  await sleep(HOVER_MS);
  await mouse.down();
  await mouse.up();
}

async function touch({ touchscreen }, point) {
  await Promise.all([touchscreen.touchStart(...point), sleep(TOUCH_MS)]);
  await touchscreen.touchEnd();
}

/** From the click to the load of a page that was never seen before. */
async function follow(page, site, gesture) {
  // Or the pointer would be on the link as the page opens.
  await page.mouse.move(400, 400);
  await page.goto(`${site.url}/posts/0`);
  await settle();
  const point = await page.evaluate(watchLink);
  await Promise.all([page.waitForNavigation(), gesture(page, point)]);
  const { start, load, purpose } = await timingsOf(page, site);
  site.prefetched ||= purpose === "prefetch";
  return start + load - (await page.evaluate(() => sessionStorage.getItem("clicked")));
}

export default async function click(scratch) {
  const dirs = {
    none: plainSite(scratch),
    workbox: workboxSite(scratch),
    instantPage: instantPageSite(scratch),
    ours: ourSite(scratch, "--instant", "/posts/*"),
  };
  const [hover, tap] = await inBrowser(scratch, async (page) => {
    const sites = await openSites(page, dirs, DELAY_MS);
    const sample = (among, gesture) =>
      medians(
        ROUNDS,
        mapValues(among, (site) => () => follow(page, site, gesture)),
      );
    const hovered = await sample(sites, hoverAndClick);
    for (const name of ["ours", "instantPage"])
      if (!sites[name].prefetched) throw new Error(`${name} never prefetched`);
    await page.setViewport({ width: 800, height: 600, hasTouch: true });
    return [hovered, await sample({ ours: sites.ours, workbox: sites.workbox }, touch)];
  });
  const against = (peer, atMost) => compared("Click after a hover", hover.ours, peer, "ms", { atMost });
  return [
    against(["no worker", hover.none], 0.25),
    against(["Workbox", hover.workbox], 0.35),
    against(["instant.page", hover.instantPage], 1),
    compared("Click after a touch", tap.ours, ["Workbox", tap.workbox], "ms", { atMost: 0.8 }),
  ];
}
