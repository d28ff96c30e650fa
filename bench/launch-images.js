import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeLogo } from "./support/logos.js";
import { CLI, timeNode } from "./support/processes.js";
import { compared } from "./support/report.js";
import { medians } from "./support/sampling.js";

export default async function launchImages(scratch) {
  await writeLogo(scratch, "gradient");
  const folder = join(scratch, "launch");
  // Our time includes the ordinary icons, since the command always draws those too.
  const perImage = (args, prefix) => () => {
    rmSync(folder, { recursive: true, force: true });
    return timeNode(args, scratch) / readdirSync(folder).filter((name) => name.startsWith(prefix)).length;
  };
  const ms = await medians(3, {
    ours: perImage([CLI, "icons", "logo.png", "--out", "launch", "--splash"], "launch-"),
    peer: perImage([join(import.meta.dirname, "peers/favicons.js")], "apple-touch-startup-image-"),
  });
  return [compared("An iOS launch image", ms.ours, ["favicons", ms.peer], "ms", { atMost: 0.5 })];
}
