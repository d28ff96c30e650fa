// Runs one benchmark, and sends its rows to run.js.
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { repo } from "../../scripts/install.js";

const scratch = mkdtempSync(join(tmpdir(), "pwa-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
process.on("SIGINT", () => process.exit(130));
symlinkSync(join(repo, "bench/node_modules"), join(scratch, "node_modules"));

const { default: benchmark } = await import(`../${process.argv[2]}.js`);
process.send(await benchmark(scratch, process.argv[3]), () => process.exit());
