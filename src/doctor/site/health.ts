import type { Fault } from "../../../templates/node/faults.ts";
import { type Check, finding } from "../finding.ts";
import type { Reply } from "../web/client.ts";
import type { Site } from "./visit.ts";

const ADVICE: Record<Fault, [evidence: string, fix: string]> = {
  files: [
    "Files under pwa/ are missing or damaged on the server, so the app may not work offline.",
    "Run `pwa-scaffold generate`, and deploy the whole pwa folder. The server's log names a file.",
  ],
  store: [
    "The server's store is failing, so new writes run unrecorded and offline ones must wait.",
    "Check its disk or its Redis, and store() in the hooks file. The server's log has the error.",
  ],
  "store-temporary": [
    "The server's data folder is read-only, so its records of writes and push subscriptions may not outlast a restart.",
    "Set PWA_DATA_HOME to a writable folder that lasts, or return a Redis client from store() in the hooks file.",
  ],
  viewer: [
    "The server could not tell who was signed in, so their pages are not saved and their offline writes wait.",
    "The server's log says whether viewer() in the hooks file failed, or was asked too early.",
  ],
  key: [
    "The server has no key to stamp guessed viewers with, so their pages are not saved and their offline writes wait.",
    "Set PWA_SECRET, or return your user's id from viewer() in the hooks file.",
  ],
  internal: [
    "One of the server's pwa steps failed, and the request went on without it.",
    "Run `pwa-scaffold generate` and deploy again. The server's log has the error.",
  ],
};

/** Undefined for an answer that is not ours, such as that of an app generated before there was this route. */
function faultsIn({ body, fault }: Reply): unknown[] | undefined {
  try {
    const { faults } = JSON.parse(body.toString());
    return !fault && Array.isArray(faults) ? faults : undefined;
  } catch {
    return undefined;
  }
}

/** What the server says of itself. Our script tag leads there even when the worker is among what is missing. */
export const health: Check<Site> = {
  name: "The server's own report",
  async run({ page, worker }) {
    const script = page.scripts.find(({ url }) => url?.pathname.endsWith("/pwa/register.js"))?.url;
    const url = script ? new URL("health", script) : worker?.ours && new URL("pwa/health", worker.url);
    const faults = url ? faultsIn(await page.get(url, { follow: false })) : undefined;
    if (!faults) return undefined;
    const known = (Object.keys(ADVICE) as Fault[]).filter((fault) => faults.includes(fault));
    return known.map((fault) => finding(`server.${fault}`, ...ADVICE[fault]));
  },
};
