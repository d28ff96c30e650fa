import { type LoadedConfig, readConfigFile } from "../../config/load.ts";
import { CONFIG_FILE } from "../../config/paths.ts";
import { UserError } from "../../errors.ts";
import { planProject } from "../../plan/project.ts";
import { type Finding, type Outcome, outcome, runChecks } from "../finding.ts";
import { checkConfig } from "./config.ts";
import { files } from "./files.ts";
import { icons } from "./icons.ts";
import { origins } from "./origins.ts";
import { precache } from "./precache.ts";
import { push } from "./push.ts";
import type { Subject } from "./subject.ts";
import { wiring } from "./wiring.ts";

const CHECKS = [files, wiring, icons, precache, origins, push];

async function examine(root: string, loaded: LoadedConfig): Promise<Subject> {
  const { config } = loaded;
  try {
    return { root, config, plan: await planProject(root, { loaded }), refusal: undefined };
  } catch (error) {
    if (error instanceof UserError) return { root, config, plan: undefined, refusal: error };
    throw error;
  }
}

/** `files.advice` passes on all that `generate` warns of, some of which has a check and an id of its own. */
function withoutRepeats(outcomes: Outcome[]): Outcome[] {
  const all = outcomes.flatMap(({ findings }) => findings);
  const specific = new Set(all.filter(({ id }) => id !== "files.advice").map(({ evidence }) => evidence));
  const isNew = ({ id, evidence }: Finding): boolean => id !== "files.advice" || !specific.has(evidence);
  return outcomes.map((each) => (each.status === "skipped" ? each : outcome(each.name, each.findings.filter(isNew))));
}

/** Reads the project; never writes to it or runs its code. */
export async function auditProject(root: string): Promise<Outcome[]> {
  const bytes = readConfigFile(root);
  if (!bytes) {
    throw new UserError(`There is no ${CONFIG_FILE} in ${root}.`, {
      remedy: "Run `npx pwa-scaffold init` first, or audit a running site with `npx pwa-scaffold doctor <url>`.",
    });
  }
  const { loaded, findings } = checkConfig(bytes);
  const subject = loaded && (await examine(root, loaded));
  return withoutRepeats([outcome("Config", findings), ...(await runChecks(CHECKS, subject))]);
}
