import { basename, dirname, join, posix } from "node:path";
import fs from "fs-extra";
import { UserError } from "../errors.ts";
import { readProjectFile, reasonOf, writableLocation } from "../files/disk.ts";
import { type Change, isPending, type Plan } from "./types.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

interface Step {
  change: Change;
  target: string;
  staged: string;
  backup: string;
  committed: boolean;
}

/** An app that reloads on change must never import a file that is not there yet, or no longer. */
function rank({ kind, before, after }: Change): number {
  if (kind === "lock") return 4;
  if (!after) return 3;
  if (kind === "edit") return 2;
  return before ? 1 : 0;
}

function toStep(root: string, change: Change): Step {
  const { path, before, after } = change;
  // A write goes through a link; a removal takes the link itself.
  const target = after
    ? writableLocation(root, path)
    : join(writableLocation(root, posix.dirname(path)), posix.basename(path));
  const current = readProjectFile(root, path);
  if (current && before ? !current.equals(before) : current !== before) {
    throw new UserError("The file changed while the command was running, so nothing was written.", {
      where: path,
      remedy: "Run the command again.",
    });
  }
  const sibling = join(dirname(target), `.${basename(target)}.${process.pid}`);
  return { change, target, staged: `${sibling}.new`, backup: `${sibling}.old`, committed: false };
}

function missingFolders(steps: Step[]): string[] {
  const missing = new Set<string>();
  for (const { target } of steps) {
    for (let folder = dirname(target); !fs.existsSync(folder); folder = dirname(folder)) missing.add(folder);
  }
  return [...missing].sort((a, b) => b.length - a.length);
}

/** Everything that needs disk space happens here, before any file is replaced. */
async function stage({ change, target, staged, backup }: Step): Promise<void> {
  if (!change.after) return;
  await fs.outputFile(staged, change.after, { flag: "wx" });
  if (!change.before) return;
  const { mode, uid, gid } = await fs.stat(target);
  // Only root may give a file away, and only a run as root would take it from its owner.
  await fs.chown(staged, uid, gid).catch(() => {});
  await fs.chmod(staged, mode);
  await fs.link(target, backup).catch(() => fs.copy(target, backup, { preserveTimestamps: true }));
}

async function commit(step: Step): Promise<void> {
  await (step.change.after ? fs.rename(step.staged, step.target) : fs.rename(step.target, step.backup));
  step.committed = true;
}

/** Returns the files that could not be put back; their backups are left beside them. */
async function rollBack(steps: Step[], folders: string[]): Promise<string[]> {
  const stuck: string[] = [];
  for (const { change, target, staged, backup, committed } of steps.toReversed()) {
    if (!committed) await Promise.allSettled([fs.remove(staged), fs.remove(backup)]);
    else await (change.before ? fs.rename(backup, target) : fs.remove(target)).catch(() => stuck.push(change.path));
  }
  for (const folder of folders) await fs.rmdir(folder).catch(() => {});
  return stuck;
}

async function tidy(root: string, steps: Step[]): Promise<void> {
  await Promise.all(steps.filter((step) => step.change.before).map((step) => fs.remove(step.backup)));
  for (const { change } of steps.filter((step) => !step.change.after)) {
    // rmdir refuses a folder that still holds something.
    for (let folder = posix.dirname(change.path); /(^|\/)pwa(\/|$)/.test(folder); folder = posix.dirname(folder)) {
      await fs.rmdir(join(root, folder)).catch(() => {});
    }
  }
}

/** The only code that writes to a project: all of the plan, or none of it. Conflicts are overwritten. */
export async function applyPlan({ root, changes }: Plan): Promise<void> {
  const pending = changes.filter(isPending).sort((a, b) => rank(a) - rank(b));
  const all = pending.map((change) => toStep(root, change));
  // Two paths can be links to one file.
  const steps = [...new Map(all.map((step) => [step.target, step])).values()];
  const folders = missingFolders(steps);
  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  let where: string | undefined;
  try {
    try {
      for (const phase of [stage, commit]) {
        for (const step of steps) {
          where = step.change.path;
          await phase(step);
          if (interrupted) throw new Error("the command was interrupted");
        }
      }
    } catch (error) {
      const stuck = await rollBack(steps, folders);
      const outcome = stuck.length
        ? `These could not be put back, and each has a hidden .old copy beside it: ${stuck.join(", ")}.`
        : "The project is as it was.";
      throw new UserError(`Could not write: ${reasonOf(error)}. ${outcome}`, {
        where: interrupted ? undefined : where,
        remedy: interrupted ? "Run the command again." : "Mend that, then run the command again.",
      });
    }
    await tidy(root, steps);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
