import type { Problem } from "../errors.ts";

/** "conflict": the plan would overwrite or delete the user's work. "keep": it is theirs, so it stays. */
export type Status = "create" | "update" | "identical" | "conflict" | "remove" | "keep";

export interface Change {
  /** Project-relative, with forward slashes. */
  path: string;
  status: Status;
  /** "edit": to a file of the user's. "seed": written once, then theirs. For the others, see `GeneratedFile`. */
  kind: "generated" | "advisory" | "local" | "seed" | "edit" | "lock";
  /** Undefined when the file does not exist. */
  before?: Buffer;
  /** Undefined when the file is to go. */
  after?: Buffer;
}

/** Lines that could not safely be added or taken out. */
export interface ManualEdit {
  path: string;
  reason: string;
  place: string;
  lines: string[];
}

/** Everything a command would do. Making one writes nothing. */
export interface Plan {
  root: string;
  changes: Change[];
  manual: ManualEdit[];
  warnings: Problem[];
}

export const isPending = ({ status }: Change): boolean => status !== "identical" && status !== "keep";
