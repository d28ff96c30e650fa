import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathWithin } from "../../files/disk.ts";
import { ENVIRONMENT, findKeys, keyFile, keyFileLabel, PRIVATE_VARIABLE, PUBLIC_VARIABLE } from "../../push/keys.ts";
import { subjectProblem } from "../../push/subject.ts";
import { type Check, type Finding, finding } from "../finding.ts";
import { fromProblem, type Subject } from "./subject.ts";

const VARIABLES = `${PUBLIC_VARIABLE} and ${PRIVATE_VARIABLE}`;

function keyFaults(root: string): Finding[] {
  const keys = findKeys(root);
  if (keys.state === "ready") return [];
  if (keys.state === "missing") {
    const evidence = `Push is on, but there are no keys in the environment or in ${keyFileLabel(root)}.`;
    return [finding("push.keys-missing", evidence, `Run \`npx pwa-scaffold push keys\`, or set ${VARIABLES}.`)];
  }
  const fix =
    keys.source === ENVIRONMENT
      ? `Set ${VARIABLES} to the two halves of one pair.`
      : "Restore the file. Failing that, `npx pwa-scaffold push keys --force` makes new keys, and everyone must subscribe again.";
  return [finding("push.keys-invalid", `The keys in ${keys.source} cannot be used: ${keys.reason}.`, fix)];
}

/** Outside a repository, or without git, the exit code is neither 0 nor 1 and there is no output. */
async function git(root: string, args: string[], input = ""): Promise<{ exitCode?: number; stdout?: string }> {
  const { execa } = await import("execa");
  // A repository's own settings could otherwise make git run a program.
  const settings = ["core.fsmonitor=false", "log.showSignature=false", "core.quotePath=false"].flatMap((each) => [
    "-c",
    each,
  ]);
  return execa("git", [...settings, ...args], { cwd: root, input, reject: false, timeout: 30_000 });
}

async function committed(root: string): Promise<Finding[]> {
  const key = process.env[PRIVATE_VARIABLE]?.match(/[\w-]{43}/)?.[0];
  // Patterns go in on standard input, which keeps the key out of the process list.
  const patterns = [`${PRIVATE_VARIABLE}["']? *[=:] *["']?[A-Za-z0-9_-]{43}`, ...(key ? [key] : [])].join("\n");
  const tracked = (await git(root, ["grep", "--cached", "-lE", "-f", "-"], patterns)).stdout;
  const commit = tracked ? "" : (await git(root, ["log", "--all", "-1", "--format=%h", "--", keyFile(root)])).stdout;
  if (!tracked && !commit) return [];
  const evidence = tracked
    ? `Git tracks a private push key, in ${tracked.split("\n").join(", ")}.`
    : `${keyFileLabel(root)} is in git's history, at ${commit}.`;
  const fix =
    "Take it out of git and its history. If anyone else could read it, run `npx pwa-scaffold push keys --force`.";
  return [finding("push.key-committed", evidence, fix)];
}

async function exposed({ root, config }: Subject): Promise<Finding[]> {
  const [file, label] = [keyFile(root), keyFileLabel(root)];
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) return [];
  const served = config.app.static.find(({ dir }) => pathWithin(resolve(root, dir), file) !== undefined);
  const ignored = (await git(root, ["check-ignore", "--no-index", "-q", "--", file])).exitCode !== 1;
  const faults: [applies: boolean, fault: string, fix: string][] = [
    [!ignored, "is not git-ignored", "Add .pwa-data/ to .gitignore."],
    [process.platform !== "win32" && (stats.mode & 0o077) !== 0, "is open to other users", "Give it mode 600."],
    [
      served !== undefined,
      `is inside the static folder "${served?.dir}"`,
      "Set PWA_DATA_HOME to a folder that is not served, and move .pwa-data there.",
    ],
  ];
  return faults
    .filter(([applies]) => applies)
    .map(([, fault, fix]) => finding("push.key-exposed", `${label} ${fault}.`, fix));
}

export const push: Check<Subject> = {
  name: "Push keys",
  async run(subject) {
    const { root, config } = subject;
    if (!config.push) return undefined;
    const problem = subjectProblem(config.push.subject);
    const leaks = await Promise.all([committed(root), exposed(subject)]);
    return [...keyFaults(root), ...leaks.flat(), ...(problem ? [fromProblem("push.subject", problem)] : [])];
  },
};
