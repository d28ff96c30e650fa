import { inBrowser, openSites, visit } from "./support/browser.js";
import { compared } from "./support/report.js";
import { interleave, mapValues, median } from "./support/sampling.js";
import { ourSite, workboxSite } from "./support/visit-sites.js";

const ROUNDS = 21;
const DELAY_MS = 100;

export default async function repeatVisit(scratch) {
  const dirs = { ours: ourSite(scratch), workbox: workboxSite(scratch) };
  const samples = await inBrowser(scratch, async (page) => {
    const coldThenWarm = (site) => async () => ({
      cold: await visit(page, site, { cold: true }),
      warm: await visit(page, site),
    });
    return interleave(ROUNDS, mapValues(await openSites(page, dirs, DELAY_MS), coldThenWarm));
  });
  return ["cold", "warm"].map((state) => {
    const ms = mapValues(samples, (visits) => median(visits.map((both) => both[state].load)));
    return compared(`Repeat visit, worker ${state}`, ms.ours, ["Workbox", ms.workbox], "ms", { atMost: 1 });
  });
}
