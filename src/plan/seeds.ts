import { posix } from "node:path";
import type { GeneratedFile } from "../assets/types.ts";
import { layOutJson } from "../checks/json-layout.ts";
import type { Style } from "../checks/style.ts";
import type { Lock } from "../config/lock.ts";
import { CONFIG_FILE } from "../config/paths.ts";
import type { Problem } from "../errors.ts";
import { readProjectFile } from "../files/disk.ts";
import { decodeText, encodeText } from "../files/encoding.ts";
import { contentHash } from "../files/hash.ts";
import type { Logo } from "../icons/logo-file.ts";
import { compareEdit, compareGenerated, compareUnneeded } from "./compare.ts";
import type { Change } from "./types.ts";

export const isHooksFile = (path: string): boolean => posix.basename(path).startsWith("hooks.");

/** A new config follows the project's formatter, and so does an edit to one that did. */
function formatted(config: Buffer, before: Buffer | undefined, style: Style | undefined): Buffer {
  const old = before && decodeText(before).text;
  if (!style || (old !== undefined && layOutJson(old, style) !== old)) return config;
  const decoded = decodeText(config);
  return encodeText({ ...decoded, text: layOutJson(decoded.text, style) });
}

/** The files that we write once and the user then owns: the config, the hooks file and copied logos. */
export function planSeeds(input: {
  root: string;
  lock: Lock;
  config: Buffer;
  style: Style | undefined;
  once: GeneratedFile[];
  copies: Map<string, Logo>;
}): { changes: Change[]; seeds: Lock["seeds"]; warnings: Problem[] } {
  const { root, lock, style, once, copies } = input;
  const config = formatted(input.config, readProjectFile(root, CONFIG_FILE), style);
  const seeds = { ...lock.seeds };
  const warnings: Problem[] = [];
  const changes: Change[] = [{ ...compareEdit(root, { path: CONFIG_FILE, content: config }), kind: "seed" }];
  for (const { path, content } of once) {
    const before = readProjectFile(root, path);
    const after = before ?? Buffer.from(content);
    changes.push({ path, kind: "seed", status: before ? "identical" : "create", before, after });
  }
  for (const [path, { bytes }] of copies) {
    changes.push({ ...compareGenerated(root, { path, content: bytes }, seeds[path]), kind: "seed" });
  }
  for (const { path, status, after } of changes) {
    if (after && (status === "create" || (copies.has(path) && status !== "identical")))
      seeds[path] = contentHash(after);
  }

  // The hooks file moves when the entry file does, or when its language changes.
  for (const [path, written] of Object.entries(lock.seeds)) {
    if (!isHooksFile(path) || once.some((file) => file.path === path)) continue;
    delete seeds[path];
    const [old] = compareUnneeded(root, { path, written, kind: "seed" }, "keep");
    if (old) changes.push(old);
    if (old?.status !== "keep") continue;
    const remedy = `Move your changes to ${once[0]?.path}, then delete it.`;
    warnings.push({ message: "This hooks file is no longer used.", where: path, remedy });
  }
  return { changes, seeds, warnings };
}
