import { isCheckConfig } from "../../config/lock.ts";
import type { Change, Status } from "../../plan/types.ts";
import { type Check, finding } from "../finding.ts";
import { fromProblem, GENERATE, type Subject } from "./subject.ts";

const MAX_NAMED = 6;
const STATE: Partial<Record<Status, string>> = { create: "missing", update: "out of date", remove: "no longer needed" };

function named(changes: Change[]): string {
  const names = changes
    .slice(0, MAX_NAMED)
    .map(({ path, status }) => (STATE[status] ? `${path} (${STATE[status]})` : path));
  return names.join(", ") + (changes.length > MAX_NAMED ? ` and ${changes.length - MAX_NAMED} more` : "");
}

export const files: Check<Subject> = {
  name: "Generated files",
  run({ plan, refusal }) {
    if (!plan) return refusal && [fromProblem("files.blocked", refusal)];
    const ours = plan.stale.filter(({ kind, path }) => kind !== "edit" || isCheckConfig(path));
    const edited = ours.filter(({ status }) => status === "conflict");
    // The lock file follows every other change, so it is worth naming only when alone.
    const stale = ours.filter(
      ({ status, kind }) => status !== "conflict" && (kind !== "lock" || plan.stale.length === 1),
    );
    const keepEdits =
      "Move the change into pwa.config.json or the hooks file, then run `npx pwa-scaffold generate --force`.";
    return [
      ...(stale.length > 0
        ? [finding("files.stale", `These do not match the config: ${named(stale)}.`, GENERATE)]
        : []),
      ...(edited.length > 0
        ? [finding("files.edited", `These were edited by hand: ${named(edited)}.`, keepEdits)]
        : []),
      ...plan.warnings.map((problem) => fromProblem("files.advice", problem)),
    ];
  },
};
