import { createHash } from "node:crypto";
import fs, { type Dirent, type Stats } from "node:fs";

const kindOf = (entry: Dirent | Stats): string =>
  entry.isFile() ? "file" : entry.isDirectory() ? "folder" : entry.isSymbolicLink() ? "link" : "other";

export const digest = (content: string | Buffer): string => createHash("sha256").update(content).digest("hex");

/** The ways of reading the disk that can be checked again, each with all that a plan can learn from its result. */
const READERS = {
  existsSync: (exists: boolean) => String(exists),
  readFileSync: digest,
  readdirSync: (entries: (Dirent | string)[]) =>
    digest(entries.map((entry) => (typeof entry === "string" ? entry : `${entry.name}/${kindOf(entry)}`)).join("/")),
  realpathSync: (path: string) => path,
  statSync: (stats: Stats | undefined) => (stats?.isFile() ? `file ${stats.size}` : stats ? kindOf(stats) : "none"),
};

export type Reader = keyof typeof READERS;

/** One question put to the disk, and its answer. */
export type Reading = [reader: Reader, args: unknown[], answer: string];

export const isReader = (name: string): name is Reader => Object.hasOwn(READERS, name);
export const answerOf = (reader: Reader, result: unknown): string => READERS[reader](result as never);
export const failureOf = (error: unknown): string => `failed ${(error as NodeJS.ErrnoException).code}`;

export function stillHolds([reader, args, answer]: Reading): boolean {
  if (!isReader(reader)) return false;
  try {
    return answerOf(reader, Reflect.apply(fs[reader], fs, args)) === answer;
  } catch (error) {
    return failureOf(error) === answer;
  }
}
