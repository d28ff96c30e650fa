import { readdirSync, readFileSync } from "node:fs";

/** Processor time so far, in microseconds, of a process with its threads and children. Linux only. */
export function cpuTime(pid) {
  let total = 0;
  for (const thread of readdirSync(`/proc/${pid}/task`)) {
    const read = (name) => readFileSync(`/proc/${pid}/task/${thread}/${name}`, "utf8").match(/\d+/g) ?? [];
    total += read("schedstat")[0] / 1000;
    for (const child of read("children")) total += cpuTime(child);
  }
  return total;
}
