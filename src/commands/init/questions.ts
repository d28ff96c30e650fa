import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import * as field from "../../config/fields.ts";
import { pwaDir } from "../../config/paths.ts";
import { Ambiguity, UserError } from "../../errors.ts";
import { readLogo } from "../../icons/logo-file.ts";
import { inspect } from "../../inspect/index.ts";
import type { Project, Writes } from "../../inspect/types.ts";
import { expectationOf } from "../check-flags.ts";
import type { Context } from "../context.ts";
import { typedPath } from "../logo-copies.ts";
import { askText, choose, chooseSome, confirm } from "../terminal/ask.ts";
import type { Known } from "./findings.ts";
import type { Answers } from "./flags.ts";
import { logoColour } from "./logo-colour.ts";
import { SHORT_NAME_LENGTH, shortNameFor } from "./short-name.ts";

/** Inspects the project, asking whenever two answers are equally likely. Adds the choices to `answers`. */
export async function inspectAsking(context: Context, answers: Answers): Promise<Project> {
  try {
    const { framework, entry, layout, base } = answers;
    return await inspect(context.root, { framework, entry, layouts: layout, base });
  } catch (error) {
    if (!(error instanceof Ambiguity) || !context.interactive || answers[error.flag]) throw error;
    context.output.line(error.message);
    const question = error.flag === "entry" ? "Which file makes the app?" : "Which framework?";
    Object.assign(answers, { [error.flag]: await choose(question, error.candidates) });
    return inspectAsking(context, answers);
  }
}

/** A worker or a pwa folder that is already there is taken over only with leave. Returns whether any was. */
export async function askToTakeOver(context: Context, project: Project, force: boolean): Promise<boolean> {
  const { root, interactive } = context;
  const folder = pwaDir(project);
  const takeovers = [
    project.found.worker !== undefined && {
      where: project.found.worker,
      message: "The app already registers a service worker, and a site can have only one at a scope.",
      question: "Replace it with the generated one?",
      remedy: "Take out that registration (its handlers can move to worker.imports), or go ahead with --force.",
    },
    existsSync(join(root, folder)) && {
      where: posix.join(folder, "/"),
      message: "This folder is already there, and the generated files would go in it.",
      question: "Add them to it?",
      remedy: "Rename it, or go ahead with --force, which overwrites files of the same name.",
    },
  ].filter((takeover) => takeover !== false);
  for (const takeover of force ? [] : takeovers) {
    const agreed = interactive && (await confirm(`${takeover.where}: ${takeover.message} ${takeover.question}`, false));
    if (!agreed) throw new UserError(takeover.message, takeover);
  }
  return takeovers.length > 0;
}

function logoFault(root: string, typed: string): string | undefined {
  try {
    readLogo(typedPath(root, typed), typed);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** The first choice has no flag, since it is what a new config gets. */
async function askAboutSignedIn(answers: Answers): Promise<void> {
  const choices: Record<string, boolean | undefined> = {
    "Only where the app has been installed": undefined,
    "In any browser, shared computers too": true,
    Never: false,
  };
  const question = "Keep signed-in pages on the device, to read offline? They are wiped at sign-out.";
  answers.cacheSignedIn = choices[await choose(question, Object.keys(choices))];
}

async function askAboutWrites({ routes, collections }: Writes, answers: Answers): Promise<void> {
  const found = [...new Set([...routes, ...collections])];
  const question = "Let people make changes offline, to be sent when they are back online?";
  if (found.length === 0 || !(await confirm(question, false))) return;
  const chosen = await chooseSome("Which of these routes may wait?", found);
  answers.outbox = routes.filter((route) => chosen.includes(route));
  answers.collection = collections.filter((url) => chosen.includes(url));
}

/** Asks only what neither the project nor a flag has told. Adds the replies to `answers`. */
export async function askTheRest(
  { root, output }: Context,
  project: Project,
  known: Known,
  answers: Answers,
): Promise<void> {
  if (!known.name) answers.name ??= await askText(output, "App name", { initial: known.likelyName });
  const name = answers.name ?? known.name ?? known.likelyName;
  const initial = known.shortName ? undefined : shortNameFor(name);
  if (initial) {
    const question = `Short name, for under the icon (${SHORT_NAME_LENGTH} letters fit)`;
    answers.shortName ??= await askText(output, question, { initial });
  }
  if (!known.logo && answers.logo === undefined) {
    // A file dragged into a terminal arrives in quotes, or with its spaces escaped.
    const unquote = (typed: string): string => typed.replace(/^(["'])(.*)\1$/, "$2").replaceAll("\\ ", " ");
    const typed = await askText(output, "Logo file (Enter for a placeholder)", {
      fault: (path) => logoFault(root, unquote(path)),
    });
    answers.logo = typed && unquote(typed);
  }
  if (!known.themeColor) {
    const fallback = (await logoColour(root, answers.logo)) ?? "white";
    answers.themeColor ??= await askText(output, `Theme colour, for the title bar (Enter for ${fallback})`, {
      fault: (color) => expectationOf(field.color, color)?.replace(/^/, "It must be "),
    });
  }
  if (project.signIn.kind !== "none" && answers.cacheSignedIn === undefined) await askAboutSignedIn(answers);
  if (!answers.outbox && !answers.collection) await askAboutWrites(project.writes, answers);
}
