import { editConfig } from "../../config/edit.ts";
import { type LoadedConfig, parseConfig } from "../../config/load.ts";
import { CONFIG_FILE } from "../../config/paths.ts";
import type { Problem } from "../../errors.ts";
import type { Logo } from "../../icons/logo-file.ts";
import type { SignIn, Writes } from "../../inspect/types.ts";
import { findSignIn } from "../../plan/project.ts";
import type { Context } from "../context.ts";
import { placeLogo } from "../logo-copies.ts";
import { adoptManifest } from "./adopt.ts";
import { draftConfig } from "./draft.ts";
import { type Known, knownAbout, showFindings } from "./findings.ts";
import { type Answers, settingsFrom } from "./flags.ts";
import { askTheRest, askToTakeOver, inspectAsking } from "./questions.ts";

/** The config that `init` is about to write, with what was learnt on the way. */
export interface Prepared {
  loaded: LoadedConfig;
  /** The same config with a placeholder, when the logo was found rather than chosen. */
  withoutFoundLogo?: () => LoadedConfig;
  copies: Map<string, Logo>;
  signIn: SignIn;
  /** Offline writes that the user has not been asked about. */
  unasked?: Writes;
  tookOver: boolean;
  blockers: Problem[];
  warnings: Problem[];
}

export async function prepareNew(context: Context, answers: Answers, force: boolean): Promise<Prepared> {
  const { root, output } = context;
  const project = await inspectAsking(context, answers);
  const adopted = adoptManifest(root, project, answers.base ?? project.base ?? "/");
  let known = await knownAbout(root, project, adopted, answers);
  showFindings(output, project, known, answers);
  if (context.interactive) output.line();
  const tookOver = await askToTakeOver(context, project, force);
  if (context.interactive) {
    await askTheRest(context, project, known, answers);
    // A logo that was typed in may bring a colour.
    known = await knownAbout(root, project, adopted, answers);
  }

  const copies = new Map<string, Logo>();
  const logo = answers.logo && placeLogo({ root, entry: project.entry }, answers.logo, "logo", copies);
  const draft = (facts: Known): LoadedConfig =>
    parseConfig(draftConfig(project, facts, adopted, settingsFrom(answers, logo)));
  const withoutFoundLogo = logo ? undefined : () => draft({ ...known, logo: undefined });
  const warnings = [...project.warnings, ...adopted.warnings];
  if (project.found.worker) {
    warnings.push({
      message: "The app's own service worker is still registered here, and would displace the generated one.",
      where: project.found.worker,
      remedy: `Take that registration out. To keep its handlers, list its URL in worker.imports in ${CONFIG_FILE}.`,
    });
  }
  return {
    loaded: draft(known),
    withoutFoundLogo,
    copies,
    signIn: project.signIn,
    unasked: context.interactive ? undefined : project.writes,
    tookOver,
    blockers: project.blockers,
    warnings,
  };
}

/** In a project that is already set up, the flags amend its config. */
export async function prepareAgain({ root, output }: Context, answers: Answers, bytes: Buffer): Promise<Prepared> {
  const { config } = parseConfig(bytes);
  output.line(`${CONFIG_FILE} is already there, so its settings are kept, apart from those given as flags.`);
  const copies = new Map<string, Logo>();
  const entry = answers.entry ?? config.app.entry;
  const logo = answers.logo && placeLogo({ root, entry }, answers.logo, "logo", copies);
  const loaded = parseConfig(editConfig(bytes, settingsFrom(answers, logo, config)));
  return { loaded, copies, signIn: await findSignIn(root, loaded.config), tookOver: false, blockers: [], warnings: [] };
}
