// npm run bench [names...]. See docs/benchmarks.md.
import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fail, installPackages, repo, run } from "../scripts/install.js";
import { hardware, table } from "./support/report.js";

const USUAL = [
  "click",
  "repeat-visit",
  "offline-launch",
  "saved-pages",
  "server-time",
  "init",
  "icons",
  "launch-images",
  "startup",
  "worker-size",
  "installed-size",
  "inspect",
];
/** The fault run takes minutes, so it runs only when it is named. */
const BENCHMARKS = [...USUAL, "outbox"];

const names = process.argv.length > 2 ? process.argv.slice(2) : USUAL;
const unknown = names.find((name) => !BENCHMARKS.includes(name.split(":")[0]));
if (unknown) fail(`There is no benchmark "${unknown}". Choose from: ${BENCHMARKS.join(", ")}.`);

if (!existsSync(join(repo, "node_modules"))) installPackages(repo);
installPackages(join(repo, "bench"));
run(process.execPath, ["scripts/build.js"]);

const rows = [];
for (const name of names) {
  const start = Date.now();
  // A process each: a parent grown large is slow to spawn from, which would blur the short timings.
  const child = fork(join(repo, "bench/support/runner.js"), name.split(":"), { stdio: ["ignore", 2, 2, "ipc"] });
  child.on("message", (found) => rows.push(...found));
  const [status] = await once(child, "close");
  if (status !== 0) process.exitCode = 1;
  console.error(`${name}: ${status === 0 ? "done" : "FAILED"} after ${Math.round((Date.now() - start) / 1000)} s`);
}
console.log(`\n${table(rows)}\n\n${hardware()}`);
