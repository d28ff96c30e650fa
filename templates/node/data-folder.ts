import { accessSync, chmodSync, constants, lstatSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { warnOnce } from "./faults.ts";
import { digest } from "./revisions.ts";
import { env, projectRoot } from "./settings.ts";

/** Its name is the same wherever it is put, which is how a request for it is recognised and refused. */
export const dataFolder = (): string => resolve(projectRoot, env("PWA_DATA_HOME") ?? "", ".pwa-data");

const spareFolder = (): string => join(tmpdir(), `pwa-data-${process.getuid?.() ?? "user"}-${digest(dataFolder())}`);

function canWrite(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK | constants.X_OK);
    return statSync(folder).isDirectory();
  } catch (error) {
    const missing = (error as { code?: string }).code === "ENOENT";
    return missing && dirname(folder) !== folder && canWrite(dirname(folder));
  }
}

/** Anyone can put a folder or a link in the system's temporary folder. */
function isOursAlone(folder: string): boolean {
  try {
    const stats = lstatSync(folder);
    return stats.isDirectory() && (!process.getuid || (stats.uid === process.getuid() && stats.mode % 0o100 === 0));
  } catch {
    return false;
  }
}

function makeSpareFolder(): string | undefined {
  try {
    mkdirSync(spareFolder(), { recursive: true, mode: 0o700 });
  } catch {}
  return isOursAlone(spareFolder()) && canWrite(spareFolder()) ? spareFolder() : undefined;
}

function chooseFolder(): string | undefined {
  if (canWrite(dataFolder())) return dataFolder();
  const spare = makeSpareFolder();
  warnOnce(
    `${dataFolder()} cannot be written, so what would be kept there goes to ${spare ?? "memory"} and may not last. ` +
      "Set PWA_DATA_HOME to a writable folder, or return a Redis client from store() in the hooks file.",
  );
  return spare;
}

const chosen = new Map<string, string | undefined>();

/** The data folder or else a temporary one. Chosen once, since moving during an outage would forget the records. */
export function writableFolder(): string | undefined {
  // An app may load its .env file, or give up root, after it has started.
  const circumstances = spareFolder();
  if (!chosen.has(circumstances)) chosen.set(circumstances, chooseFolder());
  return chosen.get(circumstances);
}

/** Where an earlier run may have written, if not where this one does. */
export function earlierFolder(): string | undefined {
  if (writableFolder() !== dataFolder()) return dataFolder();
  return isOursAlone(spareFolder()) ? spareFolder() : undefined;
}

export function makeDataFolder(folder = dataFolder()): void {
  // A full disk leaves it empty.
  if (statSync(join(folder, ".gitignore"), { throwIfNoEntry: false })?.size) return;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  // A mounted volume may be writable and yet someone else's.
  if (statSync(folder).uid === process.getuid?.()) chmodSync(folder, 0o700);
  writeFileSync(join(folder, ".gitignore"), "*\n");
}

/** `fastify start --watch` restarts the app for any path but a few, and ".swp" is one of them. */
export const storeIn = (folder: string): string => join(folder, "store.swp");
