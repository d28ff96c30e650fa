import type { Job, Outcome } from "../job.ts";

export async function cacheFirst(job: Job): Promise<Outcome> {
  const response = await job.saved();
  return response ? { kind: "saved", response } : job.network();
}
