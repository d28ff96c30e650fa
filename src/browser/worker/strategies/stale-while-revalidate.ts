import type { Job, Outcome } from "../job.ts";
import { isOutdated, networkFirst } from "./network-first.ts";

export async function staleWhileRevalidate(job: Job): Promise<Outcome> {
  const response = await job.saved();
  if (!response || isOutdated(job, response)) return networkFirst(job);
  job.event.waitUntil(job.network());
  return { kind: "saved", response };
}
