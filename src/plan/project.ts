import { existsSync } from "node:fs";
import { join } from "node:path";
import { withColors } from "../assets/branding.ts";
import { drawingFor, fingerprint, iconFiles, iconsOf, type Progress } from "../assets/icons.ts";
import { manifestFile } from "../assets/manifest.ts";
import { runtimeFiles } from "../assets/runtime.ts";
import { headTags } from "../assets/tags.ts";
import type { Generated } from "../assets/types.ts";
import { withPragmas } from "../checks/pragmas.ts";
import { styleFor } from "../checks/style.ts";
import { findTools } from "../checks/tools.ts";
import { type LoadedConfig, loadConfig } from "../config/load.ts";
import { type IgnoreRecord, type Lock, type LockFile, readLock } from "../config/lock.ts";
import { CONFIG_FILE, LOCK_FILE } from "../config/paths.ts";
import type { Config } from "../config/types.ts";
import { UserError } from "../errors.ts";
import { writableLocation } from "../files/disk.ts";
import { contentHash } from "../files/hash.ts";
import { languageOf } from "../frameworks/index.ts";
import type { Logo } from "../icons/logo-file.ts";
import type { SignIn } from "../inspect/types.ts";
import type { ModuleStyle } from "../languages/types.ts";
import { planWiring } from "../wiring/index.ts";
import { planChecks } from "./checks.ts";
import { compareEdit, compareGenerated, compareLocal, compareUnneeded } from "./compare.ts";
import { leftovers } from "./leftovers.ts";
import { lockChange } from "./lock.ts";
import { releasedPaths } from "./released-paths.ts";
import { planSeeds } from "./seeds.ts";
import { type Change, isPending, type Plan } from "./types.ts";

export interface PlanOptions {
  /** The config to plan for, written as part of the plan. By default, the one on disk. */
  loaded?: LoadedConfig;
  /** Logos to copy in, by the path they will have. */
  copies?: Map<string, Logo>;
  /** Saves inspecting the project when the hooks file has to be written. */
  signIn?: SignIn;
  /** Draws the icon preview even if the icons are current. */
  preview?: boolean;
  onProgress?: Progress;
}

export interface ProjectPlan extends Plan {
  config: Config;
  /** The changes that mean the project is out of date. Advisory files never do. */
  stale: Change[];
  /** Our entries in the configs of the project's checks. */
  ignores: IgnoreRecord[];
}

/** The kind of sign-in the app has, or "unknown" if it can no longer be inspected. */
export async function findSignIn(root: string, { app }: Config): Promise<SignIn> {
  const { inspect } = await import("../inspect/index.ts");
  try {
    const layouts = app.layouts.length > 0 ? app.layouts : undefined;
    return (await inspect(root, { framework: app.framework, entry: app.entry, layouts })).signIn;
  } catch (error) {
    if (error instanceof UserError) return { kind: "unknown" };
    throw error;
  }
}

async function planRuntime(
  input: { root: string; config: Config; module: ModuleStyle | undefined },
  signIn: SignIn | undefined,
): Promise<Generated> {
  const { root, config } = input;
  const runtime = runtimeFiles({ ...input, config: withColors(config), signIn });
  const hooksMissing = runtime.files.some(({ kind, path }) => kind === "once" && !existsSync(join(root, path)));
  return hooksMissing && !signIn ? planRuntime(input, await findSignIn(root, config)) : runtime;
}

function checkEntry(root: string, { app }: Config): void {
  if (existsSync(join(root, app.entry))) return;
  throw new UserError(`app.entry is "${app.entry}", but there is no such file.`, {
    where: CONFIG_FILE,
    remedy: "Name the file that makes the app.",
  });
}

function staleChanges(changes: Change[], previous: LockFile, next: Lock): Change[] {
  const files = { ...next.files };
  for (const { path, kind } of changes) {
    const earlier = previous.lock.files[path];
    if (kind === "advisory" && earlier) files[path] = earlier;
  }
  const binding = changes.filter(({ kind }) => kind !== "advisory" && kind !== "local");
  return [...binding, lockChange(previous, { ...next, files })].filter(isPending);
}

/** What it takes to bring a project up to date with its config. Reads the disk; writes nothing. */
export async function planProject(root: string, options: PlanOptions = {}): Promise<ProjectPlan> {
  const { loaded = loadConfig(root), copies = new Map() } = options;
  const { config } = loaded;
  checkEntry(root, config);
  const previous = readLock(root);
  const { lock } = previous;
  const drawing = drawingFor(root, config, copies);
  const iconSpecs = iconsOf(drawing);
  const module = languageOf(config.app).moduleStyle(root, config.app.entry);
  const tools = findTools(root, config.app.entry);

  // Icons come first: they are encoded on other threads while the rest is planned.
  const [icons, manifest, wiring, runtime] = await Promise.all([
    iconFiles({ root, config, drawing, lock, preview: options.preview }, options.onProgress),
    manifestFile({ root, config, icons: iconSpecs, lock }),
    planWiring({ root, config, module, tools, tags: headTags(config, iconSpecs), previous: lock.edits }),
    planRuntime({ root, config, module }, options.signIn),
  ]);
  const released = await releasedPaths({ root, config, module, lock, current: runtime.files });
  const own = [...runtime.files, ...released.files, ...manifest.files, ...icons.files].map(withPragmas);
  const checks = await planChecks(
    tools,
    config,
    lock,
    own.map(({ path }) => path),
  );
  const all = [...own, ...checks.files];
  const generated = all.filter(({ kind }) => kind !== "once" && kind !== "local");
  const once = all.filter(({ kind }) => kind === "once");
  const seeded = planSeeds({ root, lock, config: loaded.bytes, style: styleFor(tools, CONFIG_FILE), once, copies });

  const files = Object.fromEntries(generated.map(({ path, content }) => [path, contentHash(content)]));
  const unneeded = Object.entries(lock.files)
    .filter(([path]) => !(path in files))
    .flatMap(([path, written]) => compareUnneeded(root, { path, written, kind: "generated" }, "conflict"));
  const changes = [
    ...seeded.changes,
    ...generated.map((file) => compareGenerated(root, file, lock.files[file.path])),
    ...all.filter(({ kind }) => kind === "local").map((file) => compareLocal(root, file)),
    ...unneeded,
    ...leftovers(root, unneeded),
    ...wiring.edits.map((edit) => compareEdit(root, edit)),
    ...checks.changes,
  ];
  const next: Lock = {
    version: lock.version,
    files,
    seeds: seeded.seeds,
    edits: wiring.records,
    ignores: checks.records.length > 0 ? checks.records : undefined,
    icons: fingerprint(drawing),
    images: manifest.images,
  };
  const stale = staleChanges(changes, previous, next);
  changes.push(lockChange(previous, next, styleFor(tools, LOCK_FILE)));
  for (const { path } of changes.filter(isPending)) writableLocation(root, path);

  const warnings = [loaded, icons, manifest, runtime, released, seeded, wiring, checks].flatMap(
    (part) => part.warnings,
  );
  return { root, config, changes, stale, ignores: checks.records, manual: wiring.manual, warnings };
}
