import type { Node } from "@babel/types";
import { indentAt, lineBreak, nextLineAfter } from "../../edits/lines.ts";
import { endOf, isCall, parseScript, type Script, startOf, textOf } from "../../frameworks/javascript/syntax.ts";
import { BrokenSource } from "../../frameworks/types.ts";
import { indentOf, type Style } from "../style.ts";
import { type Edited, swapped, withBlock } from "./entry.ts";

/** Helpers that take any number of config objects. */
const TAKES_CONFIGS = /^(?:defineConfig\w*|defineFlatConfig|withNuxt|(?!compat)[\w$]+\.config)$/;
/** Presets, and the method that adds a config object to what each returns. */
const PRESETS: [RegExp, string][] = [
  [/\bneostandard\b|^compat\.|\.(?:concat|map|flat|flatMap|filter)$/, "concat"],
  [/^antfu\b/, "append"],
];

/** Through variables and type assertions, to the expression itself. */
function resolved(script: Script, node: Node | null | undefined, depth = 0): Node | undefined {
  if (!node || depth > 8) return undefined;
  if (node.type === "TSAsExpression" || node.type === "TSSatisfiesExpression") {
    return resolved(script, node.expression, depth + 1);
  }
  if (node.type !== "Identifier") return node;
  const declared = script.nodes.filter((each) => each.type === "VariableDeclarator");
  return resolved(script, declared.find(({ id }) => textOf(script, id) === node.name)?.init, depth + 1);
}

function exported(script: Script): Node | undefined {
  const values = script.nodes.flatMap((node): Node[] => {
    if (node.type === "ExportDefaultDeclaration") return [node.declaration];
    return node.type === "AssignmentExpression" && textOf(script, node.left) === "module.exports" ? [node.right] : [];
  });
  return resolved(script, values.at(-1));
}

/** Puts an item first in an array or a list of arguments, which opens at `open`. */
function prepend(script: Script, list: Node, open: number, items: Node[], item: string, style?: Style): Edited {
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

function addTo(script: Script, node: Node | undefined, item: string, style?: Style): Edited | undefined {
  if (node?.type === "ArrayExpression") {
    const items = node.elements.filter((each) => each !== null);
    return prepend(script, node, startOf(node) + 1, items, item, style);
  }
  if (!node || !isCall(node)) return undefined;
  const callee = textOf(script, node.callee);
  if (TAKES_CONFIGS.test(callee)) {
    const first = resolved(script, node.arguments[0]);
    if (first?.type === "ArrayExpression") return addTo(script, first, item, style);
    return prepend(script, node, script.text.indexOf("(", endOf(node.callee)) + 1, node.arguments, item, style);
  }
  const method = PRESETS.find(([pattern]) => pattern.test(callee))?.[1];
  return method ? swapped(script.text, endOf(node), endOf(node), `.${method}(${item})`) : undefined;
}

/** In a flat config, an object with `ignores` alone applies to all the others. */
export function ignoreInEslint(path: string, text: string, pattern: string, style?: Style): Edited | undefined {
  try {
    const script = parseScript(path, text);
    const literal = script.nodes.find(({ type }) => type === "StringLiteral");
    const single = literal && text[startOf(literal)] === "'" && !pattern.includes("'");
    const space = style?.bracketSpacing === false ? "" : " ";
    const item = `{${space}ignores: [${single ? `'${pattern}'` : JSON.stringify(pattern)}]${space}}`;
    return addTo(script, exported(script), item, style);
  } catch (error) {
    if (error instanceof BrokenSource) return undefined;
    throw error;
  }
}
