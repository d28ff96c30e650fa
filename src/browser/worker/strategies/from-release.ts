import { rewrap, STATUS } from "../http.ts";
import type { Job, Outcome } from "../job.ts";
import { inRange } from "../range.ts";
import { findFile, storeFile, verified } from "../release.ts";
import { networkFirst } from "./network-first.ts";

/** A script that asks for a fresh copy means it. */
const insistsOnServer = ({ purpose, request }: Job): boolean =>
  purpose === "data" && ["no-store", "reload", "no-cache"].includes(request.cache);

async function joinRelease(url: string, response: Response): Promise<void> {
  const file = await verified(url, response);
  if (file) await storeFile(url, file);
}

/** From the cache of the page's own release. Failing that from the server, and into the cache for next time. */
export async function fromRelease(job: Job): Promise<Outcome> {
  const { event, request, url, purpose, visit } = job;
  const mayUseCache = (visit.release || purpose === "page") && !insistsOnServer(job);
  const file = mayUseCache && (await findFile(url.href, visit.release));
  if (file) return { kind: "saved", response: await inRange(request, file) };

  const outcome = await networkFirst(job);
  const { response } = outcome;
  if (response?.status !== STATUS.ok || response.redirected || purpose === "data") return outcome;
  if (outcome.kind === "fresh") event.waitUntil(joinRelease(url.href, response.clone()));
  // Keeps it out of the page's memory cache, which the next deploy could not reach.
  return { ...outcome, response: rewrap(response, { "Cache-Control": "no-cache" }) };
}
