import type { EditRecord } from "../edits/record.ts";
import type { Problem } from "../errors.ts";

/** Lines that the user has to add, because we may not or cannot do so safely. */
export interface ManualStep {
  path: string;
  reason: string;
  place: string;
  lines: string[];
}

export interface Wiring {
  /** Only files whose bytes change. */
  edits: { path: string; content: Buffer }[];
  records: EditRecord[];
  manual: ManualStep[];
  warnings: Problem[];
}
