import { UserError } from "../errors.ts";
import { isBinary } from "../files/hash.ts";
import { type Change, isPending, type Plan } from "../plan/types.ts";
import type { Context, WriteFlags } from "./context.ts";
import { confirm } from "./terminal/ask.ts";
import { showDiffs, showStatuses } from "./terminal/show-plan.ts";

/** Whether a diff is worth a screen: what touches the user's work always is. */
function wantsDiff({ status, kind, after }: Change, dryRun: boolean): boolean {
  if (status === "conflict" || (status !== "remove" && kind === "edit")) return true;
  if (!dryRun || kind === "lock" || !after) return false;
  return kind === "seed" || (status === "update" && !isBinary(after));
}

/** Prints a plan: a line per file that changes, the diffs, then the warnings. */
export async function showPlan({ output }: Context, plan: Plan, dryRun: boolean): Promise<void> {
  const shown = plan.changes.filter(({ status }) => status !== "identical");
  showStatuses(output, shown);
  const diffs = await showDiffs(
    output,
    shown.filter((change) => wantsDiff(change, dryRun)),
    dryRun,
  );
  output.record({ files: plan.changes.map(({ path, status }) => ({ path, status, diff: diffs.get(path) })) });
  output.warn(...plan.warnings);
}

async function settleConflicts({ interactive }: Context, plan: Plan, flags: WriteFlags): Promise<void> {
  const paths = plan.changes.filter(({ status }) => status === "conflict").map(({ path }) => path);
  if (paths.length === 0 || flags.force) return;
  const names = paths.length > 3 ? `${paths.slice(0, 3).join(", ")} and ${paths.length - 3} more` : paths.join(", ");
  if (interactive && !flags.dryRun && (await confirm(`Discard your version of ${names}?`, false))) return;
  throw new UserError(`Nothing was written, because it would discard your version of ${names}.`, {
    remedy: "Move your changes to pwa.config.json, the hooks file or another folder, then run again with --force.",
  });
}

/**
 * Shows a plan, gets the consent it needs and applies it. A dry run skips only the last step.
 * Returns whether anything was written.
 */
export async function carryOut(
  context: Context,
  plan: Plan,
  flags: WriteFlags,
  consent?: { question: string; initial: boolean },
): Promise<boolean> {
  const { output, interactive } = context;
  output.record({ written: false });
  await showPlan(context, plan, Boolean(flags.dryRun));
  if (!plan.changes.some(isPending)) {
    output.line("Everything is up to date.");
    return false;
  }
  await settleConflicts(context, plan, flags);
  if (flags.dryRun) {
    output.line("\nDry run: nothing was written.");
    return false;
  }
  if (consent && !flags.yes) {
    if (!interactive) {
      throw new UserError("Nothing was written, because there is no terminal to confirm it in.", {
        remedy: "Run the command again with --yes.",
      });
    }
    output.line();
    if (!(await confirm(consent.question, consent.initial)))
      throw new UserError("Nothing was written.", { remedy: "" });
  }
  const { applyPlan } = await import("../plan/apply.ts");
  await applyPlan(plan);
  output.record({ written: true });
  return true;
}
