import { type FSWatcher, watch as watchFolder } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { loadConfig } from "../config/load.ts";
import { CONFIG_FILE } from "../config/paths.ts";
import type { Config } from "../config/types.ts";
import { pathWithin } from "../files/disk.ts";
import { planProject } from "../plan/project.ts";
import { isPending } from "../plan/types.ts";
import { carryOut } from "./carry-out.ts";
import type { Context, WriteFlags } from "./context.ts";
import { reportFailure } from "./terminal/failure.ts";
import { handOver, iconProgress } from "./update-project.ts";

/** Editors save in several steps. */
const SETTLE_MS = 80;

function watchInputs(root: string, { app, icons }: Config, onChange: () => void): FSWatcher[] {
  const watchers: FSWatcher[] = [];
  const add = (folder: string, name?: string): void => {
    try {
      const watcher = watchFolder(folder, { recursive: name === undefined }, (_, changed) => {
        if (name === undefined || changed === null || changed === name) onChange();
      });
      watchers.push(watcher.on("error", onChange));
    } catch {
      // A folder that is missing now is noticed, when it appears, by the watch on its parent.
      if (dirname(folder) !== folder) add(dirname(folder), basename(folder));
    }
  };
  // Many editors replace a file instead of writing to it, so its folder is watched.
  for (const path of [CONFIG_FILE, app.entry, ...app.layouts, icons.source, icons.maskable]) {
    if (path) add(dirname(resolve(root, path)), basename(path));
  }
  for (const { dir } of app.static) {
    // A static folder that holds the whole project holds node_modules too.
    if (pathWithin(resolve(root, dir), root) === undefined) add(resolve(root, dir));
  }
  return watchers;
}

/** Generates again whenever an input changes, until Ctrl-C. A mistake is reported and waited out. */
export async function watch(parent: Context, flags: WriteFlags): Promise<number> {
  const context = { ...parent, interactive: false };
  const { root, output } = context;
  let loaded = loadConfig(root);
  let watchers: FSWatcher[] = [];
  let dirty = false;
  let stopped = false;
  let wake = (): void => {};
  const onChange = (): void => {
    dirty = true;
    wake();
  };
  const stop = (): void => {
    stopped = true;
    wake();
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);

  // Our own edits wake the watch too, so a pass that finds nothing to do says nothing.
  let quiet = false;
  const pass = async (): Promise<void> => {
    loaded = loadConfig(root);
    const earlier = watchers;
    watchers = watchInputs(root, loaded.config, onChange);
    for (const watcher of earlier) watcher.close();
    const plan = await planProject(root, { loaded, onProgress: iconProgress(context) });
    if (quiet && !plan.changes.some(isPending)) return;
    await carryOut(context, plan, flags);
    output.finish("generate", handOver(context, plan));
    output.line(["dim", "Watching for changes. Press Ctrl-C to stop."]);
    quiet = true;
  };

  while (!stopped) {
    dirty = false;
    await pass().catch((error: unknown) => {
      quiet = false;
      output.finish("generate", reportFailure(output, error));
    });
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (dirty || stopped) resolve();
    });
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  }
  for (const watcher of watchers) watcher.close();
  return 0;
}
