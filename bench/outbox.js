import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { installPackages, repo, run } from "../scripts/install.js";
import { measured } from "./support/report.js";

const WRITES = 1000;

/** The fault run is built from the tests' helpers, which need vitest round them. */
export default function outbox(scratch) {
  const frameworks = join(repo, "test/deps/current");
  if (!existsSync(join(frameworks, "node_modules"))) installPackages(frameworks);
  const file = join(scratch, "result.json");
  process.env.FAULT_RUN = JSON.stringify({ writes: WRITES, seed: 7, file });
  run(process.execPath, ["node_modules/vitest/vitest.mjs", "run", "--config", "bench/support/vitest.config.ts"]);

  const { made, shown, faults, wrong } = JSON.parse(readFileSync(file, "utf8"));
  const work = `Outbox, ${made.length.toLocaleString("en")} writes`;
  const kinds = Object.entries(faults).map(([kind, count]) => `${kind}: ${count}`);
  return [
    measured(
      `${work}: faults injected (${kinds.join(", ")})`,
      Object.values(faults).reduce((sum, count) => sum + count),
      "",
    ),
    measured(`${work}: left for their author to check`, shown.length, ""),
    ...Object.entries(wrong).map(([what, writes]) => measured(`${work}: ${what}`, writes.length, "", { atMost: 0 })),
  ];
}
