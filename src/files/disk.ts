import { lstatSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { UserError } from "../errors.ts";

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** A failed system call, in words: "permission denied", "no space left on device". */
export const reasonOf = (error: unknown): string =>
  error instanceof Error ? (error.message.match(/^E[A-Z]+: ([^,]+)/)?.[1] ?? error.message) : String(error);

/** The path from `root`, with forward slashes; undefined if it is not inside. */
export function pathWithin(root: string, absolute: string): string | undefined {
  const path = relative(root, absolute);
  return path === ".." || path.startsWith(`..${sep}`) || isAbsolute(path) ? undefined : path.replaceAll(sep, "/");
}

/** Follows links as far as the path exists. Undefined for a link that leads nowhere. */
function realLocation(absolute: string): string | undefined {
  try {
    return realpathSync.native(absolute);
  } catch (error) {
    if (errorCode(error) !== "ENOENT" || lstatSync(absolute, { throwIfNoEntry: false })) return undefined;
    const parent = realLocation(dirname(absolute));
    return parent && join(parent, basename(absolute));
  }
}

/** Where a write to `path` would really land. Refuses anywhere outside the project. */
export function writableLocation(root: string, path: string): string {
  const real = realLocation(resolve(root, path));
  if (!real) {
    throw new UserError("This path cannot be followed: a file or a broken link is in the way.", {
      where: path,
      remedy: "Move what is in the way, then run the command again.",
    });
  }
  if (pathWithin(realpathSync.native(root), real) !== undefined) return real;
  throw new UserError(`This path leads outside the project, to ${real}.`, {
    where: path,
    remedy: "Nothing is written outside the project. Replace the link with a real file or folder.",
  });
}

/** Undefined if there is no such file. */
export function readProjectFile(root: string, path: string, maxBytes = 256 * 1024 ** 2): Buffer | undefined {
  const absolute = resolve(root, path);
  const refusal = (message: string, remedy: string): UserError => new UserError(message, { where: path, remedy });
  try {
    const stats = statSync(absolute);
    if (!stats.isFile()) throw refusal("This should be a file, but is not.", "Move it out of the way.");
    if (stats.size <= maxBytes) return readFileSync(absolute);
    throw refusal(
      `The file is larger than the limit of ${maxBytes / 1024 ** 2} MB.`,
      "Check that it is the right file.",
    );
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw refusal(`The file cannot be read: ${reasonOf(error)}.`, "Check its permissions.");
  }
}
