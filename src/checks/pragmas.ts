import type { GeneratedFile } from "../assets/types.ts";

// Comments that ask linters, formatters and coverage tools to pass over a file. They need no change to any config.

/** For c8, Vitest 3 and `node --test`. They count every line above it, so it goes on the first. */
const NO_LINE_COVERAGE = "/* v8 ignore start */ /* node:coverage disable */";
/** The second is for Jest, nyc and Vitest. "@preserve" carries it through esbuild. */
const SCRIPT = ["/* eslint-disable */", "/* istanbul ignore file -- @preserve */"];
/** Ruff reads flake8's comment and Black's. Its rule PGH004 objects to the first. */
const PYTHON = ["# ruff: noqa: PGH004", "# flake8: noqa", "# fmt: off", "# isort: skip_file", "# pylint: skip-file"];

function pragmasFor({ path, kind }: GeneratedFile): string[] {
  // Types in the hooks file help whoever edits it, so they stay checked.
  const theirs = kind === "once";
  if (path.endsWith(".py")) return theirs ? PYTHON : [...PYTHON, "# mypy: ignore-errors"];
  if (!/\.[cm]?[jt]s$/.test(path)) return [];
  return path.endsWith(".d.ts") || (theirs && path.endsWith("ts")) ? SCRIPT : ["// @ts-nocheck", ...SCRIPT];
}

/** They go below the first line, which says whose file it is. */
export function withPragmas(file: GeneratedFile): GeneratedFile {
  const pragmas = pragmasFor(file);
  if (pragmas.length === 0 || typeof file.content !== "string") return file;
  const [, first = "", rest = ""] = /^((?:\/\/|#|""").*\n)?([\s\S]*)/.exec(file.content) ?? [];
  // Black wants a blank line after a docstring.
  const gap = first.startsWith('"""') ? "\n" : "";
  const top = file.path.endsWith(".py") ? first + gap : `${`${first.trim()} ${NO_LINE_COVERAGE}`.trim()}\n`;
  // TypeScript drops a type-only import along with any comments that touch it.
  const apart = file.path.endsWith("ts") && !rest.startsWith("\n") ? "\n" : "";
  return { ...file, content: `${top}${pragmas.join("\n")}\n${apart}${rest}` };
}
