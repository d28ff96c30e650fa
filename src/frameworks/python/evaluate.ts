import type { FileReader } from "../../files/types.ts";
import { absolutePath, isKnown, parentOf, resolvePaths, UNKNOWN } from "../folders.ts";
import { type Definition, definitionOf } from "./definitions.ts";
import { argumentsOf, assignedValue, calleeName, childrenOf, type PyModule, type PyNode, textOf } from "./syntax.ts";

const KEEPS_PATH = /^(abspath|realpath|normpath|str|fspath|resolve|absolute|as_posix)$/;

const MAX_HOPS = 3;

/** Works out a path or URL expression as far as reading allows. `given` holds the values of a function's parameters. */
export function evaluate(
  files: FileReader,
  module: PyModule,
  expression: PyNode,
  given?: Map<string, string>,
  hops = 0,
): string {
  let steps = 0;

  function called(call: PyNode): string {
    const name = calleeName(module, call);
    const parts = [...argumentsOf(module, call).values()].map(value);
    const receiver = (): string => value(call.firstChild?.firstChild);
    if (name === "join" || /^(?:Pure)?(?:Posix)?Path$/.test(name)) return resolvePaths(parts);
    // The second is django-environ's.
    if (name === "joinpath" || name === "path") return resolvePaths([receiver(), ...parts]);
    if (name === "dirname") return parentOf(parts[0] ?? UNKNOWN);
    const fallback = argumentsOf(module, call).get("default");
    if (fallback) return value(fallback);
    if (name === "getenv" || textOf(module, call).startsWith("os.environ.get(")) return parts[1] ?? UNKNOWN;
    return KEEPS_PATH.test(name) ? (parts[0] ?? receiver()) : UNKNOWN;
  }

  function literal(node: PyNode): string {
    let source = textOf(module, node);
    for (const hole of node.getChildren("FormatReplacement")) {
      source = source.replace(textOf(module, hole), () => value(childrenOf(hole)[1]));
    }
    return source.replace(/^\w*("""|'''|["'])([\s\S]*)\1$/, "$2");
  }

  function named(name: string): string {
    const own = assignedValue(module, name);
    const imported = own || hops >= MAX_HOPS ? undefined : definitionOf(files, module, name);
    return imported ? evaluate(files, imported.module, imported.value, undefined, hops + 1) : value(own);
  }

  function value(node: PyNode | null | undefined): string {
    // Variables can refer to each other in a circle.
    if (!node || ++steps > 200) return UNKNOWN;
    const spelled = textOf(module, node);
    const [left, middle, right] = childrenOf(node);
    if (node.name === "String" || node.name === "FormatString") return literal(node);
    if (node.name === "CallExpression") return called(node);
    if (node.name === "ParenthesizedExpression") return value(middle);
    if (node.name === "BinaryExpression" && middle) {
      const operator = textOf(module, middle);
      if (operator === "or") return value(right);
      if (operator === "/") return resolvePaths([value(left), value(right)]);
      return operator === "+" ? value(left) + value(right) : UNKNOWN;
    }
    if (spelled === "__file__") return absolutePath(module.path);
    const ancestor = /\.parents\[(\d)\]$/.exec(spelled)?.[1];
    if (ancestor) return resolvePaths([value(left?.firstChild), "../".repeat(Number(ancestor) + 1), "."]);
    if (spelled.endsWith(".parent")) return parentOf(value(left));
    return given?.get(spelled) ?? named(spelled);
  }

  return value(expression);
}

/** A definition's value, if there is one and reading tells all of it. */
export function knownText(files: FileReader, found: Definition | undefined): string | undefined {
  const text = found && evaluate(files, found.module, found.value);
  return text !== undefined && isKnown(text) ? text : undefined;
}
