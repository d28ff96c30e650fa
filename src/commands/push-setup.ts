import { join } from "node:path";
import { languageOf } from "../frameworks/index.ts";
import type { PushTools } from "../languages/types.ts";
import type { ProjectPlan } from "../plan/project.ts";
import { findKeys, keyFileLabel, makeKeys, saveKeys } from "../push/keys.ts";
import { subjectProblem } from "../push/subject.ts";
import type { Context } from "./context.ts";
import { confirm } from "./terminal/ask.ts";
import { PROGRAM, quote } from "./terminal/shell.ts";

function ensureKeys({ root, output }: Context): void {
  const found = findKeys(root);
  if (found.state === "missing") {
    saveKeys(root, makeKeys());
    output.line(`  New keys are in ${keyFileLabel(root)}. In production, set the two variables that it holds.`);
  } else if (found.state === "invalid") {
    const message = `The push keys in ${found.source} cannot be used: ${found.reason}.`;
    output.warn({ message, remedy: `Mend them, or run \`${PROGRAM} push keys --force\`.` });
  }
}

async function ensureLibrary({ root, output, interactive }: Context, tools: PushTools, entry: string): Promise<void> {
  if (await tools.hasLibrary(root, entry)) return;
  const { words, folder, note } = tools.installation(root, entry);
  const command = words.map((word) => quote(word)).join(" ");
  const question = `Sending needs ${tools.library}. Run \`${command}\`?`;
  // The project is written by now, so cancelling only means no.
  let installed = interactive && (await confirm(question, true).catch(() => false));
  if (installed) {
    const { execa } = await import("execa");
    const [program, ...args] = words;
    installed = !(await execa(program, args, { cwd: join(root, folder), stdio: "inherit", reject: false })).failed;
  }
  if (!installed) {
    const remedy = `Run \`${command}\`${folder === "." ? "" : ` in ${folder}`}.`;
    output.warn({ message: `Sending a push message needs ${tools.library}, which was not found.`, remedy });
  }
  if (note) output.line(`  ${note}`);
}

/**
 * Follows the run that switches push on, and no other: a build that made new keys whenever it found none would
 * end every subscription at each deploy.
 */
export async function setUpPush(context: Context, { config, changes }: ProjectPlan): Promise<void> {
  const { root, output } = context;
  const switchedOn = changes.some(({ path, status }) => status === "create" && /(^|\/)pwa\/push\.\w+$/.test(path));
  if (!switchedOn) return;
  output.heading("Push");
  ensureKeys(context);
  output.line("  Add to a page: <button data-pwa-subscribe hidden>Turn on notifications</button>");
  output.line(`  Try it: ${PROGRAM} push send`);
  output.line(`  Send from ${config.app.entry}, with the id that viewer() in the hooks file returns:`);
  const tools = await languageOf(config.app).push();
  for (const line of tools.usage(root, config.app.entry)) output.line(`    ${line}`);
  await ensureLibrary(context, tools, config.app.entry);
  const problem = subjectProblem(config.push?.subject);
  if (problem) output.warn(problem);
}
