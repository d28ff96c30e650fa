import { join } from "node:path";
import { execa } from "execa";
import { expect } from "vitest";
import { cli, nodeModules, repo, snapshot, tempProject, venvBin } from "../support/project.ts";
import { succeed } from "../support/site.ts";

export type Command = string[];

const node =
  (script: string) =>
  (...args: string[]): Command => ["node", join(nodeModules(), script), ...args];
export const prettier = node("prettier/bin/prettier.cjs");
export const eslint = node("eslint/bin/eslint.js");
export const eslint8 = node("eslint-8/bin/eslint.js");
export const standard = node("standard/bin/cmd.cjs");
export const biome1 = node("biome-1/bin/biome");
export const tsc = node("typescript/bin/tsc");
export const jest = node("jest/bin/jest.js");
export const vitest = node("vitest/vitest.mjs");
export const biome = (...args: string[]): Command => [join(repo, "node_modules/.bin/biome"), ...args];
export const python = (tool: string, ...args: string[]): Command => [venvBin(tool), ...args];

export const PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <title>Notes</title>
  </head>
  <body></body>
</html>
`;

const FLAGS = ["--name", "Notes", "--outbox", "/api/*", "--push"];
const initWith = (layout: string) => ["init", "--yes", "--layout", layout, ...FLAGS];
export const INIT = initWith("views/index.html");

/** Runs a command that must succeed, and returns what it printed. Caches are kept out of the project. */
export async function run(cwd: string, [tool = "", ...args]: Command) {
  const env = {
    NO_COLOR: "1",
    PYTHONDONTWRITEBYTECODE: "1",
    RUFF_NO_CACHE: "true",
    MYPY_CACHE_DIR: join(cwd, "../mypy"),
    COVERAGE_FILE: join(cwd, "../coverage"),
  };
  const { exitCode, all } = await execa(tool, args, { cwd, env, reject: false, all: true });
  expect(exitCode, `${[tool, ...args].join(" ")}\n${all}`).toBe(0);
  return all;
}

export interface Checked {
  files: Record<string, string>;
  /** Run before `init` too, which puts the app in the project's style. */
  fix?: Command[];
  check: Command[];
  /** The user's files that `init` is to edit or make, beside the page. */
  edits: string[];
  layout?: string;
  /** Picks from the checks' output a figure that must not move. */
  figure?: RegExp;
}

/** Green before `init` and after it, nothing for the fix command to do, and every byte back after `remove`. */
export async function staysGreen({ files, fix = [], check, edits, layout = "views/index.html", figure }: Checked) {
  const dir = tempProject({ "views/index.html": PAGE, ...files });
  const runAll = async (commands: Command[]) => {
    let output = "";
    for (const command of commands) output += await run(dir, command);
    return output;
  };
  await runAll(fix);
  const before = await runAll(check);
  const original = snapshot(dir);

  await succeed(dir, initWith(layout));
  const wired = snapshot(dir);
  const isOurs = (path: string) => /(^|\/)pwa[./]|^\.pwa-data/.test(path);
  const edited = Object.keys(wired).filter((path) => !isOurs(path) && wired[path] !== original[path]);
  expect(edited.sort()).toEqual([...edits, layout].sort());
  const after = await runAll(check);
  if (figure) expect(figure.exec(after)?.[1], after).toBe(figure.exec(before)?.[1] ?? "a figure");
  await runAll(fix);
  expect(snapshot(dir)).toEqual(wired);
  await succeed(dir, ["generate", "--check"]);

  const removed = await cli(dir, ["remove", "--yes"]);
  expect(removed.all).not.toMatch(/kept|was left/);
  const left = Object.entries(snapshot(dir)).filter(([path]) => !path.startsWith(".pwa-data"));
  expect(Object.fromEntries(left)).toEqual(original);
}
