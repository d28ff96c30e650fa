import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { join, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { UserError } from "../errors.ts";
import { MAX_FILES } from "./limits.ts";
import { fileReader, isFile } from "./reader.ts";
import type { FileIndex } from "./types.ts";

const DEPENDENCIES = /^(node_modules|bower_components|jspm_packages|(site|dist)-packages|__\w+__|.+\.(egg|dist)-info)$/;
const BUILD_OUTPUT = /^(dist|build|out|coverage|htmlcov|_build)$/;
const PROJECT_MARKERS = ["package.json", "pyproject.toml", "setup.py", "requirements.txt"];

interface IgnoreFile {
  prefix: string;
  rules: Ignore;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** A virtual environment, a copy of a framework, or the folder we generate. */
function isForeign(root: string, prefix: string, names: Set<string>): boolean {
  if (names.has("pyvenv.cfg") || names.has("conda-meta")) return true;
  if (names.has("blueprints.py") && names.has("ctx.py") && names.has("templating.py")) return true;
  if (/(^|\/)(express|fastify)\/$/.test(prefix)) {
    return isFile(root, `${prefix}lib/application.js`) || isFile(root, `${prefix}lib/pluginUtils.js`);
  }
  return /(^|\/)pwa\/$/.test(prefix) && isFile(root, `${prefix}public/register.js`);
}

/** The nearest .gitignore with an opinion decides, as in Git. */
function isIgnored(path: string, ignoreFiles: IgnoreFile[]): boolean {
  for (const { prefix, rules } of ignoreFiles) {
    const { ignored, unignored } = rules.test(path.slice(prefix.length));
    if (ignored || unignored) return ignored;
  }
  return false;
}

function linksToOwnFile(realRoot: string, path: string): boolean {
  return isFile(realRoot, path) && realpathSync(join(realRoot, path)).startsWith(realRoot + sep);
}

/** Lists the project once. Links to folders are not followed, so loops cannot arise. */
export function indexFiles(root: string, maxFiles: number = MAX_FILES): FileIndex {
  const reader = fileReader(root);
  const realRoot = realpathSync(root);
  const paths: string[] = [];
  let seen = 0;

  function walk(prefix: string, inherited: IgnoreFile[]): void {
    const entries = entriesOf(join(root, prefix));
    const names = new Set(entries.map((entry) => entry.name));
    if (prefix && isForeign(root, prefix, names)) return;
    seen += entries.length;
    if (seen > maxFiles) {
      throw new UserError(`This folder holds more than ${maxFiles.toLocaleString("en")} files, the most we scan.`, {
        where: prefix || undefined,
        remedy: "Run the command in the app's own folder (--cwd), or list data folders in .gitignore.",
      });
    }
    const own = names.has(".gitignore") ? reader.read(`${prefix}.gitignore`) : undefined;
    const ignoreFiles = own
      ? [{ prefix, rules: ignore({ allowRelativePaths: true }).add(own) }, ...inherited]
      : inherited;
    // Deeper down, "build" or "out" is as likely to be a feature of the app.
    const holdsOutput = !prefix || PROJECT_MARKERS.some((marker) => names.has(marker));
    for (const entry of entries) {
      const path = prefix + entry.name;
      if (entry.isDirectory()) {
        const { name } = entry;
        if (name.startsWith(".") || DEPENDENCIES.test(name) || (holdsOutput && BUILD_OUTPUT.test(name))) continue;
        if (!isIgnored(`${path}/`, ignoreFiles)) walk(`${path}/`, ignoreFiles);
      } else if (entry.isFile() || (entry.isSymbolicLink() && linksToOwnFile(realRoot, path))) {
        if (!isIgnored(path, ignoreFiles)) paths.push(path);
      }
    }
  }

  walk("", []);
  return { ...reader, paths: paths.sort() };
}
