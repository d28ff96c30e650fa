import type { BlockStatement, Node } from "@babel/types";
import { escapeRegExp } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { isAscii, type Site } from "../choose.ts";
import { BrokenSource, type Finding } from "../types.ts";
import { exportOf } from "./bindings.ts";
import type { NodeFramework } from "./framework.ts";
import {
  ancestors,
  isCall,
  isFunction,
  nameOf,
  parseScript,
  type Script,
  startOf,
  textOf,
  valueOfNode,
  wrapped,
} from "./syntax.ts";

export interface ScriptSite extends Site {
  /** The call that makes the app, with the settings chained to it. */
  made: Node;
  /** The statement after which `name` holds an app with no routes yet. Without one, we chain onto `made`. */
  statement: Node | undefined;
}

/** Methods that return the app and add no route or middleware. */
const SETTERS = /^(withTypeProvider|set|enable|disable|engine|set[A-Z]\w+)$/;
const HARMLESS = /^(createServer|createSecureServer|Server|listen|get|set)$/;
const BLOCKS = /^(Program|BlockStatement|StaticBlock|TSModuleBlock|SwitchCase)$/;

/** The call of a method on this expression, if there is one. */
export function chainedCall(script: Script, node: Node): { call: Node; method: string } | undefined {
  const [member, call] = ancestors(script, node);
  if (member?.type !== "MemberExpression" || member.object !== node) return undefined;
  return isCall(call) && call.callee === member ? { call, method: nameOf(member) ?? "" } : undefined;
}

function withSetters(script: Script, node: Node): Node {
  const next = chainedCall(script, node);
  return next && SETTERS.test(next.method) ? withSetters(script, next.call) : node;
}

/** In `const app = express(), routes = load(app)`, the end of the statement is too late. */
function isUsedWithin(script: Script, statement: Node, made: Node, name: string): boolean {
  return script.nodes.some((node) => {
    if (!isCall(node) || startOf(node) <= startOf(made) || startOf(node) >= (statement.end ?? 0)) return false;
    const receiver = node.callee.type === "MemberExpression" ? [node.callee.object] : [];
    const touches = [...receiver, ...node.arguments].some((part) => textOf(script, part) === name);
    return touches && !HARMLESS.test(nameOf(node.callee) ?? "");
  });
}

export function siteAt(script: Script, call: Node): ScriptSite {
  const made = withSetters(script, call);
  const targets: Node[] = [];
  let statement: Node | undefined;
  let child = made;
  for (const parent of ancestors(script, made)) {
    if (BLOCKS.test(parent.type)) {
      statement = child;
      break;
    }
    if (parent.type === "VariableDeclarator") targets.push(parent.id);
    else if (parent.type === "AssignmentExpression" && parent.operator === "=") targets.push(parent.left);
    else if (!wrapped(parent) && !/^(VariableDeclaration|ExpressionStatement|Export\w+)$/.test(parent.type)) break;
    child = parent;
  }
  const names = targets.map((target) => (target.type === "Identifier" ? target.name : textOf(script, target)));
  const usable = names.filter((name) => /^[\w$]+(\.#?[\w$]+)*$/.test(name));
  const name = usable.find((candidate) => !candidate.includes(".") && candidate !== "exports") ?? usable[0];
  const scope = ancestors(script, made).find(isFunction) ?? script.program;
  return {
    name,
    key: name ? `${startOf(scope)} ${name}` : `${startOf(made)}`,
    line: made.loc?.start.line ?? 1,
    scope: textOf(script, scope),
    made,
    statement: name && statement && !isUsedWithin(script, statement, made, name) ? statement : undefined,
  };
}

export function findSites({ module }: NodeFramework, script: Script): ScriptSite[] {
  const isFactory = exportOf(script, [module], [module]);
  // Some projects re-export the framework from a file of their own, or keep it in a global or an object.
  const isNamesake = (call: Node, callee: Node): boolean =>
    nameOf(callee) === module && textOf(script, call).endsWith(`${module}()`) && !script.values.has(module);
  return script.nodes
    .filter((node) => isCall(node) && (isFactory(node.callee) || isNamesake(node, node.callee)))
    .map((call) => siteAt(script, call));
}

/** How much an app looks like the one that serves the site. */
export function scoreSite({ name, scope }: ScriptSite): number {
  if (!name) return 0;
  const app = `(?<![\\w$.])${escapeRegExp(name)}(?![\\w$])`;
  const signs: [string, number][] = [
    [`\\.use\\((?:[^()]*,)?\\s*${app}\\s*\\)|vhost\\([^()]*${app}`, -8],
    [`${app}\\.(?:set\\(\\s*.view|engine\\()|${app}\\.(?:use|register)\\(.*(?:[sS]tatic|[vV]iew)`, 4],
    [`${app}\\.listen\\(|Server\\((?:[^()]*,)?\\s*${app}`, 2],
    [`(?:exports\\s*=|export default|return)\\s*${app}`, 2],
  ];
  const named = /(^|\.)(app|fastify|server)$/.test(name) ? 1 : 0;
  return signs.reduce((sum, [sign, weight]) => sum + (new RegExp(sign).test(scope) ? weight : 0), named);
}

function exportedValue(script: Script, node: Node): Node | undefined {
  if (node.type === "ExportDefaultDeclaration") return node.declaration;
  if (node.type === "TSExportAssignment") return node.expression;
  if (node.type === "ExportSpecifier" && nameOf(node.exported) === "default") return node.local;
  if (node.type !== "AssignmentExpression") return undefined;
  return /^(module\.exports|(module\.)?exports\.default)$/.test(textOf(script, node.left)) ? node.right : undefined;
}

/** The function that the file exports, bare or inside `fastify-plugin`, and its name for the app. */
export function findPlugin(script: Script): { name: string; body: BlockStatement } | undefined {
  for (const node of script.nodes) {
    const exported = exportedValue(script, node);
    if (!exported) continue;
    let value = valueOfNode(script, exported);
    if (isCall(value) && value.arguments[0]) value = valueOfNode(script, value.arguments[0]);
    if (!isFunction(value) || !("params" in value) || !("body" in value)) continue;
    const [app] = value.params;
    if (app?.type === "Identifier" && isAscii(app.name) && value.body.type === "BlockStatement") {
      return { name: app.name, body: value.body };
    }
  }
  return undefined;
}

export function examineWith(
  path: string,
  files: FileReader,
  look: (script: Script) => Exclude<Finding["kind"], "broken">,
): Finding {
  try {
    return { kind: look(parseScript(path, files.read(path) ?? "")) };
  } catch (error) {
    if (error instanceof BrokenSource) return { kind: "broken", line: error.line, detail: error.message };
    throw error;
  }
}

export const examineScript = (framework: NodeFramework, path: string, files: FileReader): Finding =>
  examineWith(path, files, (script) => {
    if (findSites(framework, script).length > 0) return "app";
    return framework.plugins && findPlugin(script) ? "plugin" : "none";
  });
