import { CLI, initialised, timeNode } from "./support/processes.js";
import { compared } from "./support/report.js";
import { medians } from "./support/sampling.js";

export default async function startup(scratch) {
  const dir = initialised(scratch, "examples/express");
  const ms = await medians(31, {
    node: () => timeNode(["-e", "0"], scratch),
    help: () => timeNode([CLI, "--help"], scratch),
    settled: () => timeNode([CLI, "generate"], dir, { TMPDIR: dir }),
  });
  const bare = ["`node -e 0`", ms.node];
  return [
    compared("`--help`", ms.help, bare, "ms", { atMost: 1.4 }),
    compared("`generate`, no input changed", ms.settled, bare, "ms", { atMost: 2 }),
  ];
}
