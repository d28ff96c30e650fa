import { posix } from "node:path";
import { layOutJson } from "../json-layout.ts";
import { styleFor } from "../style.ts";
import type { Tools } from "../tools.ts";
import { type IgnoreEntry, withBlock } from "./entry.ts";
import { addToJsonList } from "./json-list.ts";

/** The entries for tools that nothing inside the pwa folder can switch off. */
export async function wantedIgnores(
  tools: Tools,
  folder: string,
  project: { python: boolean; hasPrettierConfig: boolean },
): Promise<IgnoreEntry[]> {
  const { biome, eslint, prettier, files } = tools;
  const from = (config: string): string =>
    posix.relative(posix.join("/", files.root, posix.dirname(config)), posix.join("/", files.root, folder));
  const entries: IgnoreEntry[] = [];
  if (eslint?.flat && eslint.config) {
    const [path, pattern] = [eslint.config, `${from(eslint.config)}/`];
    entries.push({
      tool: "ESLint",
      path,
      pattern,
      remedy: `Add { ignores: ["${pattern}"] } to the configs that it exports.`,
      add: async (text) => (await import("./eslint.ts")).ignoreInEslint(path, text, pattern, styleFor(tools, path)),
    });
  }
  // Biome 1 reads no config in a subfolder.
  if (biome?.major === 1) {
    const path = biome.config ?? "biome.json";
    const pattern = `./${from(path)}`;
    const add: IgnoreEntry["add"] = (text) =>
      addToJsonList(text, { path: ["files", "ignore"], pattern }, (json) => layOutJson(json, styleFor(tools, path)));
    entries.push({ tool: "Biome", path, pattern, remedy: `Add "${pattern}" to files.ignore.`, add });
  }
  if (prettier && !project.hasPrettierConfig) {
    const homes = tools.folders.map((home) => posix.join(home, ".prettierignore"));
    const beside = posix.join(
      tools.folders.find((home) => files.read(`${home}/package.json`)) ?? ".",
      ".prettierignore",
    );
    const path = homes.find((home) => files.read(home) !== undefined) ?? beside;
    const pattern = `/${from(path)}/`;
    const add: IgnoreEntry["add"] = (text) =>
      prettier.readsIgnoreFile ? withBlock(text, text.length, "python", "", [pattern]) : undefined;
    entries.push({ tool: "Prettier", path, pattern, remedy: `Add ${pattern} to the ignore file that it reads.`, add });
  }
  if (tools.jestV8) {
    const path = tools.jestV8;
    const hasOwnRoot = /^\s*["']?rootDir\b/m.test(files.read(path) ?? "");
    const pattern = `${hasOwnRoot ? "" : "<rootDir>"}/${from(path)}/`;
    entries.push({
      tool: "Jest",
      path,
      pattern,
      remedy: `Add "${pattern}" to coveragePathIgnorePatterns.`,
      add: async (text) => (await import("./v8-coverage.ts")).ignoreInJest(path, text, pattern, styleFor(tools, path)),
    });
  }
  if (tools.oldVitest) {
    const [path, pattern] = [tools.oldVitest, `${from(tools.oldVitest)}/**`];
    entries.push({
      tool: "Vitest's coverage",
      path,
      pattern,
      remedy: `Add "${pattern}" to test.coverage.exclude.`,
      add: async (text) =>
        (await import("./v8-coverage.ts")).ignoreInVitest(path, text, pattern, styleFor(tools, path)),
    });
  }
  if (project.python && tools.coverage) entries.push((await import("./coverage.ts")).coverageEntry(tools, folder));
  return entries;
}
