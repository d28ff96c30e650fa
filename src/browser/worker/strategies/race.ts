import type { Job, Outcome } from "../job.ts";

/** The first good answer wins, for devices whose disk can be slower than their network. */
export function race(job: Job): Promise<Outcome> {
  const network = job.network();
  job.event.waitUntil(network);
  const saved = job
    .saved()
    .then((response): Outcome | Promise<Outcome> => (response ? { kind: "saved", response } : network));
  return Promise.race([saved, network.then((outcome) => (outcome.kind === "fresh" ? outcome : saved))]);
}
