/** The project's files, listed once: no dependency, ignored or build folders. */
export interface FileIndex {
  root: string;
  paths: string[];
  /** Decoded and remembered. Undefined if missing, unreadable or over the size limit. */
  read(path: string): string | undefined;
}

/** Reads project files without having listed them. */
export type FileReader = Pick<FileIndex, "root" | "read">;
