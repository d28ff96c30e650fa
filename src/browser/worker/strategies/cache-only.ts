import type { Job, Outcome } from "../job.ts";

export async function cacheOnly(job: Job): Promise<Outcome> {
  const response = await job.saved();
  return response ? { kind: "saved", response } : { kind: "failed", trouble: "offline" };
}
