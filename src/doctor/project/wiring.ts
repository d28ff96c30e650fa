import { isCheckConfig } from "../../config/lock.ts";
import { CONFIG_FILE } from "../../config/paths.ts";
import { type Check, type FindingId, finding } from "../finding.ts";
import { inspected } from "./inspected.ts";
import { fromProblem, GENERATE, type Subject } from "./subject.ts";

export const wiring: Check<Subject> = {
  name: "Wiring and tags",
  async run(subject) {
    if (!subject.plan) return undefined;
    const { stale, manual } = subject.plan;
    const { entry } = subject.config.app;
    const idFor = (path: string): FindingId => (path === entry ? "wiring.entry" : "wiring.tags");
    const what = (path: string): string => (path === entry ? "The lines that mount our routes" : "Our tags");
    return [
      ...stale
        .filter(({ kind, path }) => kind === "edit" && path !== CONFIG_FILE && !isCheckConfig(path))
        .map(({ path }) =>
          finding(idFor(path), `${path}: ${what(path)} are missing or do not match the config.`, GENERATE),
        ),
      ...manual.map(({ path, reason, place, lines }) =>
        finding(
          idFor(path),
          `${path}: ${what(path)} have to be added by hand. ${reason}`,
          [place, ...lines].join("\n"),
        ),
      ),
      ...((await inspected(subject))?.blockers ?? []).map((problem) => fromProblem("wiring.blocked", problem)),
    ];
  },
};
