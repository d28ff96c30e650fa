import { readConfigFile } from "../config/load.ts";
import { UserError } from "../errors.ts";
import { type ProjectPlan, planProject } from "../plan/project.ts";
import { carryOut } from "./carry-out.ts";
import type { Context } from "./context.ts";
import { showNextSteps, signInWarnings } from "./init/advice.ts";
import { answersFrom, type InitFlags } from "./init/flags.ts";
import { type Prepared, prepareAgain, prepareNew } from "./init/prepare.ts";
import { commandLine, flagWords } from "./terminal/shell.ts";
import { handOver, iconProgress } from "./update-project.ts";

/** A picture that merely turned up in the project is no reason to fail. */
async function planInit(
  context: Context,
  { loaded, withoutFoundLogo, copies, signIn }: Prepared,
): Promise<ProjectPlan> {
  const options = { copies, signIn, onProgress: iconProgress(context) };
  try {
    return await planProject(context.root, { ...options, loaded });
  } catch (error) {
    const { source, maskable } = loaded.config.icons;
    const aboutLogo = error instanceof UserError && error.where && [source, maskable].includes(error.where);
    if (!aboutLogo || !withoutFoundLogo) throw error;
    const plan = await planProject(context.root, { ...options, loaded: withoutFoundLogo() });
    plan.warnings.push({ message: `${error.message} A placeholder is used instead.`, where: error.where });
    return plan;
  }
}

export async function init(context: Context, flags: InitFlags): Promise<number> {
  const { root, output } = context;
  const answers = answersFrom(root, flags);
  const existing = readConfigFile(root);
  const prepared = existing
    ? await prepareAgain(context, answers, existing)
    : await prepareNew(context, answers, Boolean(flags.force));
  const { signIn, tookOver, blockers } = prepared;

  const plan = await planInit(context, prepared);
  plan.warnings.unshift(...prepared.warnings, ...signInWarnings(plan, signIn));
  output.heading("Changes");
  const written = await carryOut(context, plan, flags, { question: "Write these changes?", initial: true });

  if (written && plan.config.push) await (await import("./push-setup.ts")).setUpPush(context, plan);

  const unfinished = handOver(context, plan) !== 0 || blockers.length > 0;
  output.error(...blockers);
  if (written) showNextSteps(output, plan, prepared, unfinished || plan.manual.length > 0);
  if (context.interactive && !existing) {
    const words = flagWords({ cwd: flags.cwd, ...answers, force: tookOver || flags.force });
    output.heading("To repeat this without the questions");
    output.line(`  ${commandLine(["init", "--yes", ...words])}`);
  }
  return unfinished ? 1 : 0;
}
