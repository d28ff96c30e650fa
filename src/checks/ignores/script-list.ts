import type { Node, ObjectProperty } from "@babel/types";
import { indentAt, lineBreak, nextLineAfter } from "../../edits/lines.ts";
import { endOf, isCall, parseScript, type Script, startOf, textOf } from "../../frameworks/javascript/syntax.ts";
import { BrokenSource } from "../../frameworks/types.ts";
import { indentOf, type Style } from "../style.ts";
import { type Edited, swapped, withBlock } from "./entry.ts";

/** Undefined for a file with a syntax error. */
export function parseConfigScript(path: string, text: string): Script | undefined {
  try {
    return parseScript(path, text);
  } catch (error) {
    if (error instanceof BrokenSource) return undefined;
    throw error;
  }
}

/** A string in the quotes that the file uses. */
export function quoted({ nodes, text }: Script, value: string): string {
  const first = nodes.find(({ type }) => type === "StringLiteral");
  return first && text[startOf(first)] === "'" && !value.includes("'") ? `'${value}'` : JSON.stringify(value);
}

/** Puts an item first in an array, an object or a list of arguments, which opens at `open`. */
export function prepend(script: Script, list: Node, open: number, items: Node[], item: string, style?: Style): Edited {
  const { text } = script;
  const [first] = items;
  const at = nextLineAfter(text, open, /[ \t]*(?:\/\/.*)?/y);
  if (first && at) return withBlock(text, at, "js", indentAt(text, startOf(first)), [`${item},`]);
  const end = endOf(list) - 1;
  const inside = text.slice(open, end);
  if (!style || /\/\*|`/.test(inside)) return swapped(text, open, open, first ? `${item}, ` : item);
  // A formatter gives each item a line once there is a comment among them.
  const [eol, outer] = [lineBreak(text, open), indentAt(text, open)];
  const unit = indentOf(style);
  const commas = style.trailingComma === "all" || (style.trailingComma === "es5" && !isCall(list));
  const rest = items.map((each) => outer + unit + textOf(script, each).replace(/\n(?=.)/g, `\n${unit}`));
  const spread = rest.join(`,${eol}`) + (commas && first ? "," : "");
  const marked = withBlock(spread + eol, 0, "js", outer + unit, [`${item},`]).text;
  return swapped(text, open, end, eol + marked + outer);
}

/** The last property of that name in the file, or among these. */
export const propertyIn = (script: Script, name: string, nodes: Node[] = script.nodes): ObjectProperty | undefined =>
  nodes
    .filter((node) => node.type === "ObjectProperty")
    .findLast(({ key }) => textOf(script, key).replace(/["']/g, "") === name);

export function prependToArray(script: Script, node: Node, item: string, style?: Style): Edited | undefined {
  if (node.type !== "ArrayExpression") return undefined;
  return prepend(
    script,
    node,
    startOf(node) + 1,
    node.elements.filter((each) => each !== null),
    item,
    style,
  );
}
