import { posix } from "node:path";
import type { GeneratedFile } from "../assets/types.ts";
import { folderConfigs } from "../checks/folder-configs.ts";
import { wantedIgnores } from "../checks/ignores/wanted.ts";
import type { Tools } from "../checks/tools.ts";
import type { Lock } from "../config/lock.ts";
import { pwaDir } from "../config/paths.ts";
import type { Config } from "../config/types.ts";
import { isPython } from "../files/source-text.ts";
import { type Ignores, planIgnores } from "./ignores.ts";

/** What keeps the project's own checks out of the pwa folder. `paths` are the files that it will hold. */
export async function planChecks(
  tools: Tools,
  { app, icons }: Config,
  lock: Lock,
  paths: string[],
): Promise<Ignores & { files: GeneratedFile[] }> {
  const folder = pwaDir(app);
  const inside = [...paths, icons.source, icons.maskable].filter((path) => path?.startsWith(`${folder}/`));
  const entries = new Set(inside.map((path) => path?.slice(folder.length).split("/")[1]));
  const files = folderConfigs(tools, folder, entries.size);
  const hasPrettierConfig = files.some(({ path }) => posix.basename(path) === ".prettierrc");
  const wanted = await wantedIgnores(tools, folder, { python: isPython(app.entry), hasPrettierConfig });
  return { files, ...(await planIgnores(tools.files.root, wanted, lock.ignores ?? [], app.wire)) };
}
