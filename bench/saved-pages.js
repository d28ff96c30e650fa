import { inBrowser, openSites, settle, stopWorkers, visit } from "./support/browser.js";
import { compared } from "./support/report.js";
import { mapValues, medians } from "./support/sampling.js";
import { ourSite } from "./support/visit-sites.js";

const ROUNDS = 9;
const SAVED = { few: 200, many: 2000 };

/** Runs in the page. Gives the time taken. */
async function store(first, count) {
  const paths = Array.from({ length: count }, (_, n) => `/notes/${first + n}`);
  const start = performance.now();
  const stored = await window.pwa.cache(paths);
  if (stored.length !== count) throw new Error(`Stored ${stored.length} pages of ${count}`);
  return performance.now() - start;
}

async function measure(page, dir) {
  const sites = await openSites(page, { few: dir, many: dir }, 0);
  const stored = { ...SAVED };
  for (const [name, site] of Object.entries(sites)) {
    await page.goto(site.url);
    await page.evaluate(store, 0, SAVED[name]);
  }
  const storeOne = (cold) => (site, name) => async () => {
    await page.goto(`${site.url}/notes/100`);
    await page.evaluate("pwa.ready");
    await settle();
    if (cold) await stopWorkers(page);
    return page.evaluate(store, stored[name]++, 1);
  };
  const storing = await medians(ROUNDS, mapValues(sites, storeOne(false)));
  const storingCold = await medians(ROUNDS, mapValues(sites, storeOne(true)));
  for (const site of Object.values(sites)) await site.stop();
  const findOne = (site) => async () => (await visit(page, site, { path: "/notes/150", cold: true })).firstByte;
  const finding = await medians(ROUNDS, mapValues(sites, findOne));
  return { "store one": storing, "store one, worker cold": storingCold, "find one, worker cold": finding };
}

export default async function savedPages(scratch) {
  const results = await inBrowser(scratch, (page) => measure(page, ourSite(scratch)));
  return Object.entries(results).map(([work, ms]) =>
    compared(`2,000 saved: ${work}`, ms.many, ["200 saved", ms.few], "ms", { atMost: 1.5 }),
  );
}
