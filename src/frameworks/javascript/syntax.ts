import { type ParserPlugin, parse } from "@babel/parser";
import type { CallExpression, NewExpression, Node, Program } from "@babel/types";
import type { FileReader } from "../../files/types.ts";
import { BrokenSource } from "../types.ts";

export type Call = CallExpression | NewExpression;

/** A parsed file, with what it takes to look up and sideways from a node. */
export interface Script {
  path: string;
  text: string;
  program: Program;
  /** Every node, parents before their children. */
  nodes: Node[];
  parents: Map<Node, Node>;
  /** The first value given to each name, whatever its scope. */
  values: Map<string, Node>;
}

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === "string";

function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key of Object.keys(node)) {
    const value: unknown = Reflect.get(node, key);
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value) && !key.endsWith("Comments"))
      for (const item of value) if (isNode(item)) children.push(item);
  }
  return children;
}

function parseProgram(path: string, text: string): Program {
  const dialects: ParserPlugin[][] = /\.[cm]?tsx?$/.test(path)
    ? [["typescript"], ["typescript", "jsx"]]
    : [["jsx"], ["jsx", "flow"]];
  const failures: (Error & { loc?: { line: number } })[] = [];
  for (const plugins of dialects) {
    try {
      return parse(text, {
        sourceType: "unambiguous",
        errorRecovery: true,
        allowReturnOutsideFunction: true,
        allowAwaitOutsideFunction: true,
        createParenthesizedExpressions: true,
        plugins: [...plugins, "decorators-legacy", "deprecatedImportAssert", "exportDefaultFrom"],
      }).program;
    } catch (error) {
      failures.push(error as Error);
    }
  }
  const [failure] = failures;
  throw new BrokenSource(failure?.message.replace(/\.? \(\d+:\d+\)$/, "") ?? "", failure?.loc?.line ?? 1);
}

export function parseScript(path: string, text: string): Script {
  const program = parseProgram(path, text);
  const script: Script = { path, text, program, nodes: [], parents: new Map(), values: new Map() };
  const remember = (target: Node | null | undefined, value: Node | null | undefined): void => {
    if (target?.type === "Identifier" && value && !script.values.has(target.name))
      script.values.set(target.name, value);
  };
  const pending: Node[] = [program];
  for (let node = pending.pop(); node; node = pending.pop()) {
    script.nodes.push(node);
    if (node.type === "VariableDeclarator") remember(node.id, node.init);
    if (node.type === "AssignmentExpression") remember(node.left, node.right);
    if (node.type === "FunctionDeclaration") remember(node.id, node);
    for (const child of childrenOf(node).reverse()) {
      script.parents.set(child, node);
      pending.push(child);
    }
  }
  return script;
}

function parseIfValid(files: FileReader, path: string): Script | undefined {
  try {
    return parseScript(path, files.read(path) ?? "");
  } catch (error) {
    if (error instanceof BrokenSource) return undefined;
    throw error;
  }
}

const parsed = new WeakMap<FileReader, Map<string, Script | undefined>>();

/** For files other than the entry, where a syntax error only means that there is nothing to learn. Parses each once. */
export function readScript(files: FileReader, path: string): Script | undefined {
  const scripts = parsed.get(files) ?? new Map<string, Script | undefined>();
  if (!scripts.has(path)) parsed.set(files, scripts.set(path, parseIfValid(files, path)));
  return scripts.get(path);
}

export const startOf = (node: Node): number => node.start ?? 0;
export const endOf = (node: Node): number => node.end ?? 0;
export const textOf = (script: Script, node: Node): string => script.text.slice(startOf(node), endOf(node));
export const isCall = (node: Node | undefined): node is Call =>
  node?.type === "CallExpression" || node?.type === "NewExpression";
export const isFunction = (node: Node): boolean => /Function(Declaration|Expression)$|Method$/.test(node.type);

export function ancestors(script: Script, node: Node): Node[] {
  const found: Node[] = [];
  for (let parent = script.parents.get(node); parent; parent = script.parents.get(parent)) found.push(parent);
  return found;
}

/** What is inside parentheses, `await` or a type assertion. */
export function wrapped(node: Node): Node | undefined {
  if (node.type === "AwaitExpression") return node.argument;
  const wraps = /^(Parenthesized|TSAs|TSSatisfies|TSNonNull|TypeCast)Expression$|^TSTypeAssertion$/.test(node.type);
  return wraps && "expression" in node && isNode(node.expression) ? node.expression : undefined;
}

export function unwrap(node: Node): Node {
  const inner = wrapped(node);
  return inner ? unwrap(inner) : node;
}

/** Follows variables to the expression they were given. */
export function valueOfNode(script: Script, node: Node, depth = 0): Node {
  const bare = unwrap(node);
  const value = bare.type === "Identifier" && depth < 8 ? script.values.get(bare.name) : undefined;
  return value ? valueOfNode(script, value, depth + 1) : bare;
}

/** The value that a variable is declared with in the nearest block around its use. */
export function declaredValue(script: Script, use: Node): Node | undefined {
  const name = textOf(script, use);
  const declarators = ancestors(script, use)
    .flatMap((node) => (node.type === "BlockStatement" || node.type === "Program" ? node.body : []))
    .flatMap((statement) => (statement.type === "VariableDeclaration" ? statement.declarations : []));
  return declarators.find(({ id }) => nameOf(id) === name)?.init ?? script.values.get(name);
}

/** `a` and `x.a` are both named "a". */
export function nameOf(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type === "StringLiteral") return node.value;
  return node.type === "MemberExpression" ? nameOf(node.property) : undefined;
}

export const callsOf = (script: Script, method: string): Call[] =>
  script.nodes.filter(isCall).filter((call) => nameOf(call.callee) === method);

export function propertyOf(script: Script, node: Node, name: string): Node | undefined {
  const object = valueOfNode(script, node);
  if (object.type !== "ObjectExpression") return undefined;
  const property = object.properties.find((item) => item.type === "ObjectProperty" && nameOf(item.key) === name);
  return property?.type === "ObjectProperty" ? property.value : undefined;
}

/** The module named by `require("x")` or `import("x")`. */
export function requested(node: Node): string | undefined {
  if (node.type !== "CallExpression") return undefined;
  const [request] = node.arguments;
  if (!request || (node.callee.type !== "Import" && nameOf(node.callee) !== "require")) return undefined;
  if (request.type === "TemplateLiteral") return request.quasis[0]?.value.raw;
  return request.type === "StringLiteral" ? request.value : undefined;
}

/** The module that an import declaration or a `require` call loads. */
export function loaded(node: Node): string | undefined {
  if (node.type === "ImportDeclaration") return node.source.value;
  return node.type === "TSExternalModuleReference" ? node.expression.value : requested(node);
}
