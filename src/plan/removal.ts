import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { type Lock, readLock } from "../config/lock.ts";
import { CONFIG_FILE, LOCK_FILE } from "../config/paths.ts";
import { UserError } from "../errors.ts";
import { writableLocation } from "../files/disk.ts";
import { contentHash } from "../files/hash.ts";
import { planUnwiring } from "../wiring/index.ts";
import { compareEdit, compareUnneeded } from "./compare.ts";
import { planIgnores } from "./ignores.ts";
import { leftovers } from "./leftovers.ts";
import { type Change, isPending, type Plan } from "./types.ts";

type Written = Pick<Lock, "files" | "seeds" | "edits" | "ignores">;

/** What a lost lock file would have said, going by the config. Nothing tells how the config and hooks first looked. */
async function reconstruct(root: string, force: boolean): Promise<Written> {
  if (!existsSync(join(root, CONFIG_FILE))) {
    throw new UserError(`There is no ${LOCK_FILE} in ${root}, so there is nothing to undo.`, {
      remedy: "Run this in the folder where `init` was run, or name that folder with --cwd.",
    });
  }
  const { config, changes, ignores } = await (await import("./project.ts")).planProject(root);
  const generated = changes.filter(({ kind }) => kind === "generated" || kind === "advisory");
  const seeds = changes.filter(({ kind, path }) => kind === "seed" && (force || path !== CONFIG_FILE));
  return {
    files: Object.fromEntries(generated.map(({ path, after }) => [path, contentHash(after ?? "")])),
    seeds: Object.fromEntries(seeds.map(({ path }) => [path, ""])),
    edits: [config.app.entry, ...config.app.layouts].map((path) => ({ path })),
    ignores,
  };
}

/** Undoes `init`, from the lock alone if there is one. Files the user has edited are kept unless `force` is set. */
export async function planRemoval(root: string, force: boolean): Promise<Plan> {
  const { lock: found, bytes } = readLock(root);
  const lock = bytes ? found : await reconstruct(root, force);
  const unwiring = await planUnwiring(root, lock.edits);
  const ignores = await planIgnores(root, [], lock.ignores ?? [], true);
  const undo = (hashes: Record<string, string>, kind: Change["kind"]): Change[] =>
    Object.entries(hashes).flatMap(([path, written]) =>
      // The config is meant to be edited, and means nothing without the rest.
      compareUnneeded(root, { path, written, kind }, force || path === CONFIG_FILE ? "remove" : "keep"),
    );
  const files = [...undo(lock.seeds, "seed"), ...undo(lock.files, "generated")];
  const changes: Change[] = [
    ...unwiring.edits.map((edit) => compareEdit(root, edit)),
    ...ignores.changes,
    ...files,
    ...leftovers(root, files),
  ];
  if (bytes) changes.push({ path: LOCK_FILE, kind: "lock", status: "remove", before: bytes });
  for (const { path, after } of changes.filter(isPending)) writableLocation(root, after ? path : posix.dirname(path));

  const kept = files
    .filter(({ status }) => status === "keep")
    .map(({ path }) => ({
      message: bytes
        ? "You edited this file, so it is kept."
        : `This file is kept: with no ${LOCK_FILE}, it may hold your edits.`,
      where: path,
      remedy: "Delete it yourself once you no longer need it.",
    }));
  const many = {
    message: `${kept.length} files are kept, since they ${bytes ? "differ from what was generated" : "may hold your edits"}.`,
    remedy: "Delete what is left of the pwa folder once you no longer need it.",
  };
  const handWritten = !(CONFIG_FILE in lock.seeds) && existsSync(join(root, CONFIG_FILE));
  if (handWritten) changes.push({ path: CONFIG_FILE, kind: "seed", status: "keep" });
  return {
    root,
    changes,
    manual: unwiring.manual,
    warnings: [...unwiring.warnings, ...ignores.warnings, ...(kept.length > 3 ? [many] : kept)],
  };
}
