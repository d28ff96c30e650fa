import { parser } from "@lezer/python";
import { lineEnd, lineNumber, lineStart } from "../../edits/lines.ts";

export type PyNode = ReturnType<typeof parser.parse>["topNode"];

export interface Import {
  node: PyNode;
  /** As written after `from`, dots included; or the module of a plain `import`. */
  module: string;
  /** Local name to imported name. Empty for a plain `import`. */
  names: Map<string, string>;
}

export interface PyModule {
  path: string;
  text: string;
  top: PyNode;
  calls: PyNode[];
  assignments: PyNode[];
  classes: PyNode[];
  functions: PyNode[];
  imports: Import[];
  /** The lines that the grammar rejects, unless it is known to be wrong about the first. */
  errorLines: number[];
}

/** Valid Python that the grammar stumbles on, and recovers from within the statement. */
const GRAMMAR_GAPS =
  /\b(yield|lambda|with|print|exec|except|raise|type)\b|^\s*(case|match|@)|\b[rR]?[fFtT][rR]?["']|\*|:=|\\\r?$/m;

const MAX_ERRORS = 100;

export const textOf = ({ text }: PyModule, node: PyNode): string => text.slice(node.from, node.to);

export function childrenOf(node: PyNode | null): PyNode[] {
  const children: PyNode[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling)
    if (child.name !== "Comment") children.push(child);
  return children;
}

export function enclosing(node: PyNode, name: string): PyNode | undefined {
  for (let parent = node.parent; parent; parent = parent.parent) if (parent.name === name) return parent;
  return undefined;
}

function importsIn(node: PyNode, text: string): Import[] {
  const source = text.slice(node.from, node.to).replace(/#.*|[\\()]/g, " ");
  const [, from, list = ""] = /^(?:from\s*([\p{L}\w.]+)\s+)?import\s*([\s\S]*)/u.exec(source) ?? [];
  const items = list.split(",").map((item) => item.trim().split(/\s+as\s+/));
  if (!from) return items.map(([module = ""]) => ({ node, module, names: new Map() }));
  return [{ node, module: from, names: new Map(items.map(([name = "", local]) => [local ?? name, name])) }];
}

/** Respells what the grammar lacks, keeping offsets: bare `yield`, `with (a).b`, `20.`, form feeds, `\` before CRLF. */
const withStandIns = (text: string): string =>
  text
    .replace(/\byield(?=[ \t]*(?:[#)]|$))/gm, "YIELD")
    .replace(/\b(\d+)\.(?![\w.])/g, "$1 ")
    .replace(/\bwith \((?=(?:[^()]|\([^()]*\))*\)\.)/g, "with+(")
    .replaceAll("\f", " ")
    .replaceAll("\\\r\n", " \\\n");

export function parseModule(path: string, text: string): PyModule {
  const tree = parser.parse(withStandIns(text));
  const module: PyModule = {
    path,
    text,
    top: tree.topNode,
    calls: [],
    assignments: [],
    classes: [],
    functions: [],
    imports: [],
    errorLines: [],
  };
  const errors: number[] = [];
  tree.iterate({
    enter({ name, node, type, from }) {
      if (type.isError) errors.push(from);
      else if (name === "CallExpression") module.calls.push(node);
      else if (name === "AssignStatement") module.assignments.push(node);
      else if (name === "ClassDefinition") module.classes.push(node);
      else if (name === "FunctionDefinition") module.functions.push(node);
      else if (name === "ImportStatement") module.imports.push(...importsIn(node, text));
    },
  });
  const [first] = errors;
  if (first !== undefined && !GRAMMAR_GAPS.test(text.slice(lineStart(text, first), lineEnd(text, first)))) {
    const end = text.trimEnd().length;
    module.errorLines = errors.slice(0, MAX_ERRORS).map((at) => lineNumber(text, Math.min(at, end)));
  }
  return module;
}

/** The last name in what is called: "Flask" for `flask.Flask(...)`. */
export const calleeName = (module: PyModule, call: PyNode): string =>
  /\w*$/.exec(call.firstChild ? textOf(module, call.firstChild) : "")?.[0] ?? "";

/** A call's arguments, by keyword and by position. */
export function argumentsOf(module: PyModule, call: PyNode): Map<string | number, PyNode> {
  const found = new Map<string | number, PyNode>();
  let parts: PyNode[] = [];
  for (const child of childrenOf(call.getChild("ArgList")).slice(1)) {
    if (child.name !== "," && child.name !== ")") {
      parts.push(child);
      continue;
    }
    const [first, operator, value] = parts;
    if (first && operator?.name === "AssignOp" && value) found.set(textOf(module, first), value);
    else if (first && !operator) found.set(found.size, first);
    parts = [];
  }
  return found;
}

/** What an assignment assigns to, left to right. Tuples are left out. */
export function targetsOf(module: PyModule, assignment: PyNode): string[] {
  const parts = childrenOf(assignment).filter((child) => child.name !== "TypeDef");
  if (parts.some((child) => child.name === ",")) return [];
  return parts.filter((_, index) => parts[index + 1]?.name === "AssignOp").map((target) => textOf(module, target));
}

/** The items of a list or tuple. */
export const itemsOf = (node: PyNode | undefined): PyNode[] =>
  node && /^(?:Array|Tuple)Expression$/.test(node.name)
    ? childrenOf(node).filter(({ name }) => !/^[[\](),*]$/.test(name))
    : [];

export function assignedValue(module: PyModule, name: string): PyNode | undefined {
  const assignment = module.assignments.find((node) => targetsOf(module, node).includes(name));
  return assignment && childrenOf(assignment).at(-1);
}
