import { existsSync, readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { PREVIEW_FILE } from "../config/paths.ts";
import { readProjectFile } from "../files/disk.ts";
import { compareUnneeded } from "./compare.ts";
import type { Change } from "./types.ts";

/** What Python compiled from our modules. Left behind, it would keep the folder, and `import pwa`, alive. */
function bytecode(root: string, changes: Change[]): Change[] {
  return changes.flatMap(({ path, status }) => {
    const folder = posix.join(posix.dirname(path), "__pycache__");
    if (status !== "remove" || !path.endsWith(".py") || !existsSync(join(root, folder))) return [];
    return readdirSync(join(root, folder))
      .filter((name) => name.startsWith(`${posix.basename(path, ".py")}.`) && name.endsWith(".pyc"))
      .map((name) => posix.join(folder, name))
      .map(
        (compiled): Change => ({ path: compiled, kind: "generated", status, before: readProjectFile(root, compiled) }),
      );
  });
}

function preview(root: string, changes: Change[]): Change[] {
  return changes
    .filter(({ path, status }) => status === "remove" && path.endsWith("pwa/runtime/.gitignore"))
    .map(({ path }) => posix.join(posix.dirname(path), PREVIEW_FILE))
    .flatMap((path) => compareUnneeded(root, { path, written: "", kind: "local" }, "remove"));
}

/** Files that the lock does not list, and that go when these changes remove the files they belong to. */
export const leftovers = (root: string, changes: Change[]): Change[] => [
  ...bytecode(root, changes),
  ...preview(root, changes),
];
