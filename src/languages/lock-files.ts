import { posix } from "node:path";
import { foldersAbove, isFile } from "../files/reader.ts";
import type { PackageManager } from "./types.ts";

export type LockFiles = [file: string, manager: PackageManager][];

/** The package manager whose lock file is nearest to the entry. */
export const lockedBy = (root: string, entry: string, known: LockFiles): PackageManager | undefined =>
  foldersAbove(entry).flatMap((folder) => known.filter(([file]) => isFile(root, posix.join(folder, file))))[0]?.[1];
