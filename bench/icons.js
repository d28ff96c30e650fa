import { cpSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { LOGOS, sharp, writeLogo } from "./support/logos.js";
import { ASSETS_GENERATOR } from "./support/peers.js";
import { CLI, node, timeNode } from "./support/processes.js";
import { compared, measured } from "./support/report.js";
import { medians } from "./support/sampling.js";

const OURS = [CLI, "icons", "logo.png", "--out", "icons"];

const pixelsOn = (background, image) => image.flatten({ background }).removeAlpha().raw().toBuffer();

/** Peak signal-to-noise ratio of an icon against an exact one, on black and on white. */
async function likeness(icon, exact) {
  let [squares, count] = [0, 0];
  for (const background of ["#000", "#fff"]) {
    const [found, wanted] = await Promise.all([icon, exact].map((image) => pixelsOn(background, sharp(image))));
    squares += found.reduce((sum, value, at) => sum + (value - wanted[at]) ** 2, 0);
    count += found.length;
  }
  // A lossless icon scores as if one value were out by one.
  return 10 * Math.log10((255 ** 2 * count) / Math.max(squares, 1));
}

export default async function icons(scratch) {
  const rows = [];
  const likenesses = [];
  for (const kind of Object.keys(LOGOS)) {
    const source = mkdtempSync(join(scratch, kind));
    await writeLogo(source, kind);
    const timed = (args) => () => {
      const dir = mkdtempSync(join(scratch, "run-"));
      cpSync(source, dir, { recursive: true });
      return timeNode(args, dir);
    };
    const ms = await medians(5, { ours: timed(OURS), peer: timed(ASSETS_GENERATOR) });
    rows.push(compared(`\`icons\`, ${kind} logo`, ms.ours, ["assets-generator", ms.peer], "ms", { atMost: 1 }));

    node(OURS, source);
    const exact = await sharp(join(source, "logo.png")).resize(512, 512, { kernel: "mitchell" }).png().toBuffer();
    likenesses.push(await likeness(join(source, "icons/icon-512.png"), exact));
  }
  return [...rows, measured("Icons' likeness, at worst", Math.min(...likenesses), "dB", { atLeast: 42 })];
}
