import { within } from "../../shared/time.ts";
import { PAGE_PATIENCE, SCRIPT_PATIENCE, unlessSilent } from "../connection.ts";
import { header } from "../http.ts";
import type { Job, Outcome } from "../job.ts";

/** An asset saved before a deploy may not suit a page from after it. */
export function isOutdated({ purpose, visit }: Job, saved: Response): boolean {
  const release = header(saved, "PWA-Release");
  return purpose !== "data" && Boolean(release && visit.release) && release !== visit.release;
}

/** With no saved copy there is no time limit: a slow answer is better than none. */
export async function networkFirst(job: Job): Promise<Outcome> {
  const attempt = job.network();
  const patience = job.purpose === "page" ? PAGE_PATIENCE : SCRIPT_PATIENCE;
  const prompt = await (job.timeout ? within(job.timeout, attempt) : unlessSilent(attempt, patience));
  if (prompt?.kind === "fresh") return prompt;
  const response = await job.saved();
  if (!response) return attempt;
  // Mere slowness is no reason to mix releases.
  const result = isOutdated(job, response) ? await attempt : prompt;
  if (result?.kind === "fresh") return result;
  job.event.waitUntil(attempt);
  return { kind: "saved", response, trouble: result?.trouble ?? "slow" };
}
