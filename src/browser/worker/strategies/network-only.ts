import { within } from "../../shared/time.ts";
import type { Job, Outcome } from "../job.ts";

export async function networkOnly(job: Job): Promise<Outcome> {
  if (!job.timeout) return job.network();
  return (await within(job.timeout, job.network())) ?? { kind: "failed", trouble: "slow" };
}
