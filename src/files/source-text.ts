import { lineNumber } from "../edits/lines.ts";

export const isPython = (path: string): boolean => /\.(py|wsgi)$/.test(path);
export const isScript = (path: string): boolean =>
  /\.[cm]?[jt]sx?$/.test(path) && !/\.(d\.[cm]?ts|min\.js)$/.test(path);

const TEST_FOLDER = /(^|\/)(tests?|specs?|e2e|cypress|fixtures?|mocks?|(unit|integration|functional)[-_]?tests?)\//i;
const TEST_FILE = /(^|\/)(test_[^/]*|tests?|conftest|[^/]*[._-](tests?|spec))\.\w+$/i;
export const isTest = (path: string): boolean => TEST_FOLDER.test(path) || TEST_FILE.test(path);

const QUOTED = String.raw`"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'`;
const SCRIPT_TOKENS = new RegExp(String.raw`(\/\/.*|\/\*[^]*?(?:\*\/|$))|\\.|${QUOTED}|\`(?:[^\`\\]|\\[^])*\``, "g");
const PYTHON_TOKENS = new RegExp(
  String.raw`(#.*|(?="""|''')(?<=^[ \t]*)(?:"""[^]*?"""|'''[^]*?'''))|"""[^]*?"""|'''[^]*?'''|${QUOTED}`,
  "gm",
);

/** Blanks comments and docstrings, keeping every offset. For searches that do not merit a parse. */
export function withoutComments(path: string, text: string): string {
  const tokens = isPython(path) ? PYTHON_TOKENS : SCRIPT_TOKENS;
  return text.replace(tokens, (token, comment?: string) => (comment ? token.replace(/[^\r\n]/g, " ") : token));
}

export const escapeRegExp = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");

/** The first group of each match. */
export const captures = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map(([, group = ""]) => group);

/** A file's code with the comments blanked. */
export interface Source {
  path: string;
  code: string;
}

/** The first match of a pattern, as "file:line". */
export function locate(sources: Source[], pattern: RegExp): string | undefined {
  for (const { path, code } of sources) {
    const offset = code.search(pattern);
    if (offset >= 0) return `${path}:${lineNumber(code, offset)}`;
  }
  return undefined;
}

export const STRING_LITERAL = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`/g;

/** The expression that starts at an offset, up to the comma or bracket that ends it. */
export function expressionAt(code: string, offset: number): string {
  const rest = code.slice(offset, offset + 4000);
  const bare = rest.replace(STRING_LITERAL, (text) => "_".repeat(text.length));
  let depth = 0;
  for (const { 0: mark, index } of bare.matchAll(/[[\](){},;\n]/g)) {
    if ("[({".includes(mark)) depth++;
    else if (depth === 0) return rest.slice(0, index);
    else if ("])}".includes(mark)) depth--;
  }
  return rest;
}
