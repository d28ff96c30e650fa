import { posix } from "node:path";
import { forwarder } from "../assets/runtime/forwarders.ts";
import { NOTICE } from "../assets/runtime/render.ts";
import type { Generated, GeneratedFile } from "../assets/types.ts";
import type { Lock } from "../config/lock.ts";
import { pwaDir, SCHEMA_FILE } from "../config/paths.ts";
import type { Config } from "../config/types.ts";
import { type Problem, UserError } from "../errors.ts";
import { fileReader, isFile } from "../files/reader.ts";
import { isPython, isScript, type Source } from "../files/source-text.ts";
import type { ModuleStyle } from "../languages/types.ts";

// Version 0.1 had no runtime/ folder. Where a project relies on one of its paths, a small file there leads to the new.

/** What the manual of that version told people to import. */
const DOCUMENTED = /^(?:identity\.\w+|store\.[cm]?ts|shelf\.py)$/;
const PACKAGING = /(?:^|\/)(?:[\w.-]+\.(?:json|toml|cfg|in|ya?ml|sh)|[\w.]*Dockerfile[\w.]*|Makefile)$/;
/** The data files by their old paths, or a list of Python packages that names ours. */
const PACKAGED_BY_NAME = /\bpwa\/(?:\*|server|hashes|store)\.(?:json|lua)\b|^\s*packages\s*=\s*\[[^\]]*\bpwa["']/m;

interface Input {
  root: string;
  config: Config;
  module: ModuleStyle | undefined;
  lock: Lock;
  /** The generated files, in today's layout. */
  current: GeneratedFile[];
}

/** Undefined if the project is too large to read. */
async function ownSources(root: string): Promise<Source[] | undefined> {
  const { indexFiles } = await import("../files/list.ts");
  try {
    const files = indexFiles(root);
    return files.paths
      .filter(
        (path) => (isScript(path) || isPython(path) || PACKAGING.test(path)) && !/(^|\/)pwa\.\w+\.json$/.test(path),
      )
      .map((path) => ({ path, code: files.read(path) ?? "" }));
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

function packagingWarnings(sources: Source[]): Problem[] {
  return sources
    .filter(({ code }) => PACKAGED_BY_NAME.test(code) && !/\bpwa[./]runtime\b/.test(code))
    .map(({ path }) => ({
      message: "This file names parts of the pwa folder, and most of its code and data have moved to pwa/runtime/.",
      where: path,
      remedy: "Name pwa/runtime there too, or what you deploy will lack it.",
    }));
}

function contentFor(file: string, module: ModuleStyle | undefined): string {
  if (file === SCHEMA_FILE) return `{\n  "$ref": "./runtime/${SCHEMA_FILE}"\n}\n`;
  return file === "window.d.ts"
    ? `// ${NOTICE}\nexport * from "./runtime/window.js";\n`
    : forwarder(posix.parse(file).name, module);
}

/** The project is searched once, as it moves. From then on the lock says which to keep, until the user deletes one. */
export async function releasedPaths({ root, config, module, lock, current }: Input): Promise<Generated> {
  const folder = pwaDir(config.app);
  const moving = `${folder}/server.json` in lock.files;
  const sources = moving ? await ownSources(root) : [];
  const extension = module?.fileExtension ?? ".py";
  const reader = fileReader(root);
  const hooks = reader.read(`${folder}/hooks${extension}`) ?? "";

  function isNeeded(file: string): boolean {
    const path = `${folder}/${file}`;
    // The user may keep a module of their own beside the hooks file, under any name.
    if (file !== SCHEMA_FILE && !(path in lock.files) && reader.read(path)?.includes(NOTICE) === false) return false;
    if (file === SCHEMA_FILE) return config.$schema?.endsWith(`pwa/${file}`) === true;
    if (!file.endsWith(extension) && file !== "window.d.ts") return false;
    const [name] = file.split(".");
    if (new RegExp(String.raw`(?:["']\./|\bfrom \.|\bpwa[./])${name}(?![\w-])`).test(hooks)) return true;
    if (!(path in lock.files)) return false;
    if (!moving) return isFile(root, path);
    // In a script, "pwa.outbox" is the page's object.
    const mentions = ({ path, code }: Source): boolean =>
      new RegExp(String.raw`\bpwa${isPython(path) ? String.raw`(?:\.| import (?:\w+, )*)` : "/"}${name}(?![\w-])`).test(
        code,
      );
    return DOCUMENTED.test(file) || (sources?.some(mentions) ?? true);
  }

  const paths = new Set(current.map(({ path }) => path));
  const files = [...paths]
    .filter((path) => posix.dirname(path) === `${folder}/runtime`)
    .map((path) => posix.basename(path))
    .filter((file) => !paths.has(`${folder}/${file}`) && isNeeded(file))
    .map((file) => ({ path: `${folder}/${file}`, content: contentFor(file, module) }));
  return { files, warnings: packagingWarnings(sources ?? []) };
}
