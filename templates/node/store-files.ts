import { randomUUID } from "node:crypto";
import { constants, copyFile, link, mkdir, open, readdir, readFile, rename, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { dataFolder, earlierFolder, makeDataFolder, storeIn, writableFolder } from "./data-folder.ts";
import { warnOnce } from "./faults.ts";
import type { Shelf, Store } from "./store.ts";

// A file for each item.
const home = (): string => writableFolder() ?? dataFolder();
const folderOf = (shelf: Shelf): string => join(storeIn(home()), shelf.name);

const SWEEP_EVERY = 36e5;
const sweeps = new Map<string, { at: number; writes: number }>();

const ignore = (): undefined => undefined;
const codeOf = (error: unknown): unknown => (error as { code?: string }).code;

function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== "ENOENT") throw error;
  return undefined;
}

async function sweep(shelf: Shelf): Promise<void> {
  const folder = folderOf(shelf);
  const files: { path: string; age: number }[] = [];
  for (const name of await readdir(folder)) {
    const stats = await stat(join(folder, name)).catch(unlessMissing);
    if (!stats) continue;
    const file = { path: join(folder, name), age: Date.now() - stats.mtimeMs };
    if (file.age > shelf.lifetime) await rm(file.path, { force: true });
    else if (!name.startsWith(".")) files.push(file);
  }
  for (const { path } of files.sort((a, b) => a.age - b.age).slice(shelf.limit)) {
    warnOnce(
      `the store holds over ${shelf.limit} items on its "${shelf.name}" shelf, so the oldest are dropped early.`,
    );
    await rm(path, { force: true });
  }
}

function sweepIfDue(shelf: Shelf): void {
  const last = sweeps.get(shelf.name);
  if (last && ++last.writes < shelf.limit / 10 && Date.now() - last.at < SWEEP_EVERY) return;
  sweeps.set(shelf.name, { at: Date.now(), writes: 0 });
  sweep(shelf).catch((error) =>
    warnOnce(`old items on the "${shelf.name}" shelf could not be cleared away: ${codeOf(error)}`),
  );
}

async function flush(path: string, content?: string): Promise<void> {
  const file = await open(path, content === undefined ? "r" : "wx", 0o600);
  try {
    if (content !== undefined) await file.writeFile(content);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** The file is whole and on disk before `place` gives it its name. */
async function write(shelf: Shelf, id: string, value: string, place: typeof rename): Promise<void> {
  const folder = folderOf(shelf);
  const draft = join(folder, `.${randomUUID()}`);
  try {
    await flush(draft, value).catch(async (error) => {
      unlessMissing(error);
      makeDataFolder(home());
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await flush(draft, value);
    });
    await place(draft, join(folder, id));
  } finally {
    await rm(draft, { force: true }).catch(ignore);
  }
  // Windows cannot flush a folder.
  await flush(folder).catch(ignore);
  sweepIfDue(shelf);
}

// Some shared folders have no hard links.
const placeIfNew: typeof rename = (from, to) => link(from, to).catch(() => copyFile(from, to, constants.COPYFILE_EXCL));

export async function readInherited(shelf: Shelf, id: string): Promise<string | undefined> {
  const folder = shelf.inherited && earlierFolder();
  return folder ? readFile(join(storeIn(folder), shelf.name, id), "utf8").catch(ignore) : undefined;
}

export const fileStore: Store = {
  get: (shelf, id) => readFile(join(folderOf(shelf), id), "utf8").catch(unlessMissing),
  async add(shelf, id, value) {
    try {
      await write(shelf, id, value, placeIfNew);
      return true;
    } catch (error) {
      if (codeOf(error) === "EEXIST" && (error as { syscall?: string }).syscall === "copyfile") return false;
      throw error;
    }
  },
  put: (shelf, id, value) => write(shelf, id, value, rename),
  remove: (shelf, id) => rm(join(folderOf(shelf), id), { force: true }),
  async find(shelf, part) {
    const names = (await readdir(folderOf(shelf)).catch(unlessMissing)) ?? [];
    return names.filter((name) => name.includes(part) && !name.startsWith("."));
  },
};
