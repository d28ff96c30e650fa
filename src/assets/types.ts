import type { Problem } from "../errors.ts";

export interface GeneratedFile {
  /** Project-relative, with forward slashes. */
  path: string;
  content: string | Buffer;
  /**
   * "once": the user's after the first write (the hooks file).
   * "advisory": refreshed by `generate`, but only a warning under `--check`, since the server works it out afresh.
   * "local": for this checkout alone. Git ignores it, and so do the lock file and `--check`.
   */
  kind?: "once" | "advisory" | "local";
}

export interface Generated {
  files: GeneratedFile[];
  warnings: Problem[];
}
