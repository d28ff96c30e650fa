import type { Node } from "@babel/types";
import { endOf, isCall, type Script, textOf } from "../../frameworks/javascript/syntax.ts";
import type { Style } from "../style.ts";
import { type Edited, swapped } from "./entry.ts";
import { parseConfigScript, prepend, prependToArray, quoted } from "./script-list.ts";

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

function addTo(script: Script, node: Node | undefined, item: string, style?: Style): Edited | undefined {
  if (node?.type === "ArrayExpression") return prependToArray(script, node, item, style);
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
  const script = parseConfigScript(path, text);
  const space = style?.bracketSpacing === false ? "" : " ";
  return script && addTo(script, exported(script), `{${space}ignores: [${quoted(script, pattern)}]${space}}`, style);
}
