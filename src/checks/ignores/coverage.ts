import { posix } from "node:path";
import { parse } from "smol-toml";
import { indentAt, nextLine, nextLineAfter } from "../../edits/lines.ts";
import { asTable } from "../../files/node-package.ts";
import type { Tools } from "../tools.ts";
import { type Edited, type IgnoreEntry, swapped, withBlock } from "./entry.ts";

// coverage.py has no comment that leaves out a whole file, so the folder is added to its `omit` setting.

/** In the order that coverage.py looks, each with the sign that it holds settings. */
const CONFIGS: [string, RegExp][] = [
  [".coveragerc", /^/],
  ["setup.cfg", /^\[coverage:/m],
  ["tox.ini", /^\[coverage:/m],
  ["pyproject.toml", /^\[tool\.coverage\b/m],
];

/** Where a section's lines start, and where `key` ends if it is among them. */
function section(text: string, name: string, key: RegExp): { start: number; keyEnd?: number } | undefined {
  const header = new RegExp(String.raw`^\[${name}\]`, "m").exec(text);
  if (!header) return undefined;
  const start = nextLine(text, header.index);
  const found = key.exec(text.slice(start).split(/^\[/m)[0] ?? "");
  return { start, keyEnd: found ? start + found.index + found[0].length : undefined };
}

function inIni(text: string, name: string, pattern: string): Edited {
  const run = section(text, name, /^omit[ \t]*[=:]/m);
  if (!run) return withBlock(text, text.length, "python", "", [`[${name}]`, `omit = ${pattern}`]);
  if (!run.keyEnd) return withBlock(text, run.start, "python", "", [`omit = ${pattern}`]);
  const at = nextLine(text, run.keyEnd);
  return withBlock(text, at, "python", indentAt(text, at) || "    ", [pattern]);
}

function inToml(text: string, pattern: string): Edited | undefined {
  const item = JSON.stringify(pattern);
  const under = (name: string, key: string): Edited | undefined => {
    const found = section(text, name, new RegExp(String.raw`^\s*${key}\s*=\s*\[`, "m"));
    if (!found?.keyEnd) return found && withBlock(text, found.start, "python", "", [`${key} = [${item}]`]);
    const at = nextLineAfter(text, found.keyEnd, /[ \t]*(?:#.*)?/y);
    if (at) return withBlock(text, at, "python", indentAt(text, at), [`${item},`]);
    return swapped(text, found.keyEnd, found.keyEnd, `${item}, `);
  };
  const appended = withBlock(text, text.length, "python", "", ["[tool.coverage.run]", `omit = [${item}]`]);
  const omits = (edited: Edited | undefined): boolean => {
    try {
      const { omit } = asTable(asTable(asTable(parse(edited?.text ?? "").tool).coverage).run);
      return Array.isArray(omit) && omit.includes(pattern);
    } catch {
      return false;
    }
  };
  return [under("tool.coverage.run", "omit"), under("tool.coverage", "run.omit"), appended].find(omits);
}

export function coverageEntry({ files, folders }: Tools, pwa: string): IgnoreEntry {
  const holds = (path: string, sign: RegExp): boolean =>
    files.read(path) !== undefined && sign.test(files.read(path) ?? "");
  const first = (configs: [string, RegExp][]): string | undefined =>
    folders
      .flatMap((folder) => configs.map(([name, sign]) => ({ path: posix.join(folder, name), sign })))
      .find(({ path, sign }) => holds(path, sign))?.path;
  const path = first(CONFIGS) ?? first([["pyproject.toml", /^/]]) ?? ".coveragerc";
  // The first form also finds an installed copy. "*/pwa/*" would match all of a project that is kept under a pwa/.
  const parent = posix.relative(posix.dirname(`/${path}`), posix.dirname(`/${pwa}`));
  const pattern = parent ? `*/${posix.basename(parent)}/pwa/*` : "pwa/*";
  const run = path.endsWith(".coveragerc") ? "run" : "coverage:run";
  return {
    tool: "coverage.py",
    path,
    pattern,
    lists: /\bomit\s*[=:] *(?:\[[^\]]*|.*(?:\r?\n[ \t].*)*)/g,
    remedy: `Add the folder to "omit" in its "run" section.`,
    add: (text) => (path.endsWith(".toml") ? inToml(text, pattern) : inIni(text, run, pattern)),
  };
}
