import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { writeLogo } from "./support/logos.js";
import { ASSETS_GENERATOR } from "./support/peers.js";
import { CLI, copyOf, node, peerBin, timeNode } from "./support/processes.js";
import { compared, measured } from "./support/report.js";
import { medians } from "./support/sampling.js";

const INIT = [CLI, "init", "--yes", "--logo", "logo.png"];
const GENERATE_SW = [peerBin("workbox-cli"), "generateSW", join(import.meta.dirname, "peers/workbox-config.cjs")];
const PEAK_MEMORY = ["--require", join(import.meta.dirname, "support/peak-memory.cjs")];

export default async function init(scratch) {
  await writeLogo(scratch, "gradient");
  const app = (framework) => {
    const dir = copyOf(scratch, `examples/${framework}`);
    copyFileSync(join(scratch, "logo.png"), join(dir, "logo.png"));
    return dir;
  };
  const ms = await medians(5, {
    Express: () => timeNode(INIT, app("express")),
    Flask: () => timeNode(INIT, app("flask")),
    peer() {
      const dir = app("express");
      return timeNode(GENERATE_SW, dir, { NO_UPDATE_NOTIFIER: "1" }) + timeNode(ASSETS_GENERATOR, dir);
    },
  });
  const peak = (framework) =>
    node([...PEAK_MEMORY, ...INIT], app(framework))
      .split("\n")
      .at(-1) / 1e6;
  const peer = ["workbox-cli + icons", ms.peer];
  return [
    ...["Express", "Flask"].map((name) => compared(`\`init\`, ${name}`, ms[name], peer, "ms", { atMost: 0.3 })),
    measured("`init`, peak memory", Math.max(peak("express"), peak("flask")), "MB", { atMost: 200 }),
  ];
}
