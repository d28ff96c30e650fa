import type { UsualEngine } from "../../languages/types.ts";
import { type Dialect, dialectOf, type Syntax } from "./dialect.ts";
import { scanHtml } from "./html.ts";
import { scanPug } from "./pug.ts";
import { HEAD_CONTENT, type Token } from "./tokens.ts";

export interface Template extends Dialect {
  path: string;
  text: string;
  tokens: Token[];
  /** The index of the token that closes each block, by the index of the one that opens it. */
  blockEnds: Map<number, number>;
  /** A stand-in for a base template that lives in an installed package. */
  library?: boolean;
}

export const scan = (text: string, syntax: Syntax): Token[] =>
  syntax === "pug" ? scanPug(text) : scanHtml(text, syntax);

/** Of a run of body content, only that it begins matters. The rest would only slow every page's assembly. */
function essentials(tokens: Token[]): Token[] {
  let inBody = false;
  return tokens.filter((token) => {
    if (token.kind === "text") return !inBody;
    if (token.kind !== "tag") inBody = false;
    else if (!HEAD_CONTENT.test(token.name)) {
      const first = !inBody;
      inBody = true;
      return first || token.name === "body" || token.name === "h1";
    }
    return true;
  });
}

function matchBlocks(tokens: Token[]): Map<number, number> {
  const ends = new Map<number, number>();
  const open: number[] = [];
  for (const [index, { kind }] of tokens.entries()) {
    if (kind === "block") open.push(index);
    if (kind === "endblock") ends.set(open.pop() ?? -1, index);
  }
  return ends;
}

export const parseTemplate = (path: string, text: string, usual: UsualEngine): Template =>
  parseAs(dialectOf(path, text, usual), path, text);

export function parseAs(dialect: Dialect, path: string, text: string): Template {
  const tokens = essentials(scan(text, dialect.syntax));
  return { ...dialect, path, text, tokens, blockEnds: matchBlocks(tokens) };
}
