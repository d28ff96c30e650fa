import * as z from "zod/mini";
import { editRecordSchema } from "../edits/record.ts";
import { UserError } from "../errors.ts";
import { readProjectFile } from "../files/disk.ts";
import { decodeText } from "../files/encoding.ts";
import { refuseNewer } from "./load.ts";
import { CONFIG_FILE, LOCK_FILE } from "./paths.ts";

const LOCK_VERSION = 1;

// The lock decides what gets deleted, so it may name only what we could have written.
const isInside = (path: string): boolean => !/^\/|\\|(^|\/)\.\.\//.test(path);
const isOurs = (path: string): boolean => path === CONFIG_FILE || (/(^|\/)pwa\//.test(path) && isInside(path));
const IGNORE_FILES =
  /(?:^|\/)(?:(?:eslint|jest|vite|vitest)\.config\.\w+|package\.json|biome\.jsonc?|\.prettierignore|\.coveragerc|setup\.cfg|tox\.ini|pyproject\.toml)$/;
/** Whether it is a config file that we may add an ignore entry to. */
export const isCheckConfig = (path: string): boolean => IGNORE_FILES.test(path);
const hashes = z.record(z.string().check(z.refine(isOurs)), z.string());

const ignoreRecordSchema = z.object({
  path: z.string().check(z.refine((path) => isCheckConfig(path) && isInside(path))),
  pattern: z.string(),
  /** We made the file, so it goes when nothing else is in it. */
  created: z.optional(z.boolean()),
  /** See `Edited`. Line ends are LF here, whatever the file has. */
  swap: z.optional(z.array(z.string())),
});

const lockSchema = z.object({
  version: z.literal(LOCK_VERSION),
  /** Generated files, by path. */
  files: hashes,
  /** Files that were written once and are now the user's, as they were written. */
  seeds: hashes,
  edits: z.array(editRecordSchema),
  /** Entries that we added to the configs of the project's own checks. */
  ignores: z.optional(z.array(ignoreRecordSchema)),
  /** A fingerprint of what the icons were drawn from. */
  icons: z.string(),
  /** Measurements of the manifest's images, by content hash, so that they are taken once. */
  images: z.record(z.string(), z.object({ width: z.number(), height: z.number(), type: z.string() })),
});

export type IgnoreRecord = z.output<typeof ignoreRecordSchema>;
export type Lock = z.output<typeof lockSchema>;

export interface LockFile {
  lock: Lock;
  /** Undefined when there is no lock file yet. */
  bytes: Buffer | undefined;
}

function parseOrUndefined(bytes: Buffer): unknown {
  try {
    return JSON.parse(decodeText(bytes).text);
  } catch {
    return undefined;
  }
}

export function readLock(root: string): LockFile {
  const bytes = readProjectFile(root, LOCK_FILE);
  if (!bytes) return { bytes, lock: { version: LOCK_VERSION, files: {}, seeds: {}, edits: [], icons: "", images: {} } };
  const value = parseOrUndefined(bytes);
  refuseNewer(value, LOCK_VERSION, LOCK_FILE);
  const { data: lock } = lockSchema.safeParse(value);
  if (lock) return { bytes, lock };
  throw new UserError("The lock file is damaged, perhaps by a merge.", {
    where: LOCK_FILE,
    remedy: "Restore either side's version from version control, then run `npx pwa-scaffold generate --force`.",
  });
}
