import { posix } from "node:path";
import { asTable, asText, packageFolder, packageOf } from "../files/node-package.ts";
import { isScript } from "../files/source-text.ts";
import { type LockFiles, lockedBy } from "./lock-files.ts";
import { moduleStyle } from "./module-style.ts";
import type { Language } from "./types.ts";

const LOCK_FILES: LockFiles = [
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
  ["bun.lockb", "bun"],
  ["package-lock.json", "npm"],
];

export const node: Language = {
  isSource: isScript,
  moduleStyle,
  templateEngine: undefined,
  projectFile: "package.json",
  project: packageOf,
  packageManager(files, entry) {
    const declared = asText(packageOf(files, entry).packageManager);
    const named = LOCK_FILES.find(([, manager]) => declared?.startsWith(`${manager}@`));
    return named?.[1] ?? lockedBy(files.root, entry, LOCK_FILES) ?? "npm";
  },
  pinned(files, entry, name) {
    const range = asText(asTable(packageOf(files, entry).dependencies)[name]) ?? "";
    const version = /^[~^=]?(\d+(?:\.\d+)?)[\w.-]*$/.exec(range)?.[1];
    return version ? { path: posix.join(packageFolder(files, entry), "package.json"), version } : undefined;
  },
  push: async () => (await import("./node-push.ts")).nodePush(node),
};
