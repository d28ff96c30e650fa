import { accessSync, constants, existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { UserError } from "../../errors.ts";
import { reasonOf } from "../../files/disk.ts";

/** In every report, so that a later one may replace it. */
const SIGNATURE = '<meta name="generator" content="pwa-scaffold doctor">';

function obstacleAt(path: string, force: boolean): { message: string; remedy: string } | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile())
    return { message: "is not a file", remedy: "Name a file, as in --report offline.html." };
  if (!existsSync(dirname(path)))
    return { message: "is in a folder that does not exist", remedy: "Make the folder first." };
  accessSync(dirname(path), constants.W_OK);
  if (force || !stats?.size || readFileSync(path).includes(SIGNATURE)) return undefined;
  return {
    message: "exists, and is not an earlier report",
    remedy: "Name another file, or add --force to replace it.",
  };
}

const unwritable = (typed: string, error: unknown, exitCode: 1 | 2): UserError =>
  new UserError(`--report "${typed}" cannot be written: ${reasonOf(error)}.`, {
    remedy: "Name a file in a folder that you can write to.",
    exitCode,
  });

/** Refuses a bad place at once, before the person has signed in or waited. Returns what writes there. */
export function reportWriter(root: string, typed: string, force: boolean): (html: string) => string {
  const path = resolve(root, typed);
  let obstacle: ReturnType<typeof obstacleAt>;
  try {
    obstacle = obstacleAt(path, force);
  } catch (error) {
    throw unwritable(typed, error, 2);
  }
  if (obstacle)
    throw new UserError(`--report "${typed}" ${obstacle.message}.`, { remedy: obstacle.remedy, exitCode: 2 });
  return (html) => {
    const staged = `${path}.${process.pid}.new`;
    try {
      writeFileSync(staged, html, { flag: "wx" });
      renameSync(staged, path);
      return path;
    } catch (error) {
      if (existsSync(staged)) rmSync(staged);
      throw unwritable(typed, error, 1);
    }
  };
}
