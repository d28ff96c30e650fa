import { existsSync, readdirSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { asTable, readJson, scriptsOf } from "../files/node-package.ts";
import { fileReader, foldersAbove } from "../files/reader.ts";
import type { FileReader } from "../files/types.ts";

/** The project's own checks. Paths are of config files, from the project's root; one above it starts with "../". */
export interface Tools {
  files: FileReader;
  /** Where a config that covers the pwa folder can be, nearest first. */
  folders: string[];
  prettier?: {
    config: string | undefined;
    /** Whether it is run so that it reads a config in our folder, and .prettierignore. */
    readsNested: boolean;
    readsIgnoreFile: boolean;
  };
  biome?: { config: string | undefined; major: number };
  eslint?: { config: string | undefined; flat: boolean };
  /** The configs of Jest with its "v8" coverage provider, and of Vitest with its own before version 4. */
  jestV8: string | undefined;
  oldVitest: string | undefined;
  /** Whether coverage.py is in use. */
  coverage: boolean;
}

/** Files that say which tools are installed and how they are run. */
const RUNNERS =
  /^(?:\.pre-commit-config\.yaml|\.gitlab-ci\.yml|Makefile|justfile|Pipfile|noxfile\.py|pyproject\.toml|setup\.(?:cfg|py)|(?:tox|pytest)\.ini|.*requirements.*\.(?:txt|in))$/;
const RUNNER_FOLDERS = [".github/workflows", "requirements"];

function pathsIn(root: string, folder: string): string[] {
  try {
    return readdirSync(join(root, folder)).map((name) => posix.join(folder, name));
  } catch {
    return [];
  }
}

/** In a monorepo, the folders above the project as far as the repository's root. */
function foldersOutside(root: string): string[] {
  const folders: string[] = [];
  for (let folder = "."; !existsSync(join(root, folder, ".git")); folders.push(folder)) {
    if (resolve(root, folder) === resolve(root, folder, "..")) return [];
    folder = posix.join(folder, "..");
  }
  return folders;
}

/** Reads configs and scripts as text. Nothing of the user's is run. */
export function findTools(root: string, entry: string): Tools {
  const files = fileReader(root);
  const folders = [...foldersAbove(entry), ...foldersOutside(root)];
  const paths = folders.flatMap((folder) => pathsIn(root, folder));
  const named = (pattern: RegExp): string[] => paths.filter((path) => pattern.test(posix.basename(path)));
  const packages = named(/^package\.json$/).map((path) => ({ path, manifest: readJson(files, path) }));
  const holding = (key: string): string | undefined => packages.find(({ manifest }) => key in manifest)?.path;
  const range = (name: string): unknown =>
    packages
      .map(({ manifest }) => asTable(manifest.devDependencies)[name] ?? asTable(manifest.dependencies)[name])
      .find(Boolean);
  const inFolders = folders.flatMap((folder) => RUNNER_FOLDERS.flatMap((name) => pathsIn(root, `${folder}/${name}`)));
  const commands = [
    ...packages.flatMap(({ manifest }) => scriptsOf(manifest)),
    ...[...named(RUNNERS), ...inFolders].map((path) => files.read(path) ?? ""),
  ].join("\n");

  function prettier(): Tools["prettier"] {
    const given = /\bprettier\b[^&|;\n]* --config[ =]["']?([^\s"']+)/.exec(commands)?.[1];
    const config = given ?? holding("prettier") ?? named(/^(?:\.prettierrc|prettier\.config\.)/)[0];
    if (!config && !range("prettier") && !/\bprettier\b/.test(commands) && !named(/^\.prettierignore$/)[0]) return;
    const readsNested = !/\bprettier\b[^&|;\n]* --(?:no-)?config[ =\n]/.test(`${commands}\n`);
    const readsIgnoreFile = !/\bprettier\b(?![^&|;\n]*\.prettierignore)[^&|;\n]* --ignore-path/.test(commands);
    return { config, readsNested, readsIgnoreFile };
  }

  function biome(): Tools["biome"] {
    const [config] = named(/^biome\.jsonc?$/);
    if (!config && !range("@biomejs/biome")) return undefined;
    const installed = folders.map((folder) => readJson(files, `${folder}/node_modules/@biomejs/biome/package.json`));
    const versions = [...installed.map(({ version }) => version), range("@biomejs/biome")];
    const schema = config && /\/schemas\/(\d+)/.exec(files.read(config) ?? "")?.[1];
    const major = [...versions, schema].map((version) => /(\d+)(?:\.|$)/.exec(`${version}`)?.[1]).find(Boolean);
    return { config, major: Number(major ?? 2) };
  }

  function eslint(): Tools["eslint"] {
    const [flat] = named(/^eslint\.config\.[cm]?[jt]s$/);
    const config = flat ?? named(/^\.eslintrc/)[0] ?? holding("eslintConfig");
    return config ? { config, flat: flat !== undefined } : undefined;
  }

  const jestV8 = named(/^(?:jest\.config\.\w+|package\.json)$/).find((path) =>
    /^(?!\s*\/\/).*coverageProvider["']?\s*:\s*["']v8/m.test(files.read(path) ?? ""),
  );
  const vitestConfig = named(/^vitest\.config\./)[0] ?? named(/^vite\.config\./)[0];
  const oldVitest = /^\D*[0-3](?:\.|$)/.test(`${range("@vitest/coverage-v8")}`) ? vitestConfig : undefined;
  const measured = /pytest[-_]cov|--cov\b|\bcoverage(?:["':.[\]<>=~]| run| *$| +[<>=~])/m.test(commands);
  const coverage = measured || named(/^\.coverage(?:rc)?$/).length > 0;
  return { files, folders, prettier: prettier(), biome: biome(), eslint: eslint(), jestV8, oldVitest, coverage };
}
