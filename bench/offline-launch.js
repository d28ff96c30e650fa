import { inBrowser, openSites, visit } from "./support/browser.js";
import { compared } from "./support/report.js";
import { mapValues, medians } from "./support/sampling.js";
import { ourSite, workboxSite } from "./support/visit-sites.js";

const ROUNDS = 21;

export default async function offlineLaunch(scratch) {
  const dirs = { ours: ourSite(scratch), workbox: workboxSite(scratch) };
  const ms = await inBrowser(scratch, async (page) => {
    const sites = await openSites(page, dirs, 0);
    for (const site of Object.values(sites)) await site.stop();
    const launch = (site) => async () => (await visit(page, site, { cold: true })).paint;
    return medians(ROUNDS, mapValues(sites, launch));
  });
  return [compared("Offline launch", ms.ours, ["Workbox", ms.workbox], "ms", { atMost: 1 })];
}
