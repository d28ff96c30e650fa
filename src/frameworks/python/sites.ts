import { lineNumber } from "../../edits/lines.ts";
import { resolvePython } from "../../files/imports.ts";
import { escapeRegExp } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import type { Site } from "../choose.ts";
import type { Finding } from "../types.ts";
import { isOneOf, makersIn, type PythonFramework } from "./makers.ts";
import {
  calleeName,
  childrenOf,
  enclosing,
  type PyModule,
  type PyNode,
  parseModule,
  targetsOf,
  textOf,
} from "./syntax.ts";

export interface ModuleSite extends Site {
  call: PyNode;
  /** The statement after which `name` holds the app. */
  statement: PyNode | undefined;
}

/** Whether a project module defines a maker of this name, or passes one on. */
function providesMaker(
  framework: PythonFramework,
  files: FileReader,
  from: string,
  module: string,
  name: string,
  depth = 0,
): boolean {
  const path = depth < 3 ? resolvePython(files, from, module) : undefined;
  const text = (path && files.read(path)) ?? "";
  if (!path || makersIn(framework, text).includes(name)) return path !== undefined;
  const passedOn = new RegExp(`^from ([\\w.]+) import .*\\b${escapeRegExp(name)}\\b`, "m").exec(text)?.[1];
  return passedOn !== undefined && providesMaker(framework, files, path, passedOn, name, depth + 1);
}

function makerTest(framework: PythonFramework, module: PyModule, files: FileReader): (callee: string) => boolean {
  const local = new Set(makersIn(framework, module.text));
  const isMaker = (callee: string): boolean => {
    const dot = callee.lastIndexOf(".");
    const name = callee.slice(dot + 1);
    if (local.has(name)) return true;
    if (dot >= 0)
      return (
        isOneOf(framework.classes, name) || providesMaker(framework, files, module.path, callee.slice(0, dot), name)
      );
    const source = module.imports.find((item) => item.names.has(name));
    const original = source?.names.get(name) ?? name;
    if (!source) return isOneOf(framework.bases, name);
    if (isOneOf(framework.classes, original))
      return isOneOf(framework.bases, original) || framework.modules.test(source.module);
    return providesMaker(framework, files, module.path, source.module, original);
  };
  for (const definition of module.classes) {
    const name = definition.getChild("VariableName");
    const bases = childrenOf(definition.getChild("ArgList")).map((base) => textOf(module, base));
    const body = textOf(module, definition);
    const initialises = !body.includes("def __init__") || body.includes(".__init__(");
    if (name && initialises && bases.some((base) => /^[\w.]+$/.test(base) && isMaker(base)))
      local.add(textOf(module, name));
  }
  return isMaker;
}

function siteAt(module: PyModule, call: PyNode): ModuleSite {
  let value = call;
  const passesOn = (node: PyNode): boolean =>
    (/^(Parenthesized|Conditional)Expression$/.test(node.name) && !node.getChild("None")) ||
    /^(app|self\.app) or /.test(textOf(module, node));
  while (value.parent && passesOn(value.parent)) value = value.parent;
  const statement = value.parent?.name === "AssignStatement" ? value.parent : undefined;
  const names = statement ? targetsOf(module, statement).filter((target) => /^[\w.]+$/.test(target)) : [];
  const name = names.find((target) => target === "app") ?? names[0];
  const scope = enclosing(call, "FunctionDefinition") ?? module.top;
  return {
    name,
    key: name ? `${scope.name} ${scope.from} ${name}` : `${call.from}`,
    line: lineNumber(module.text, call.from),
    scope: textOf(module, scope),
    call,
    statement: name ? statement : undefined,
  };
}

/** In a subclass, `self` is an app from the moment that the framework's own __init__ has run. */
function initSite(module: PyModule, call: PyNode, isMaker: (callee: string) => boolean): ModuleSite[] {
  const owner = enclosing(call, "ClassDefinition")?.getChild("VariableName");
  if (!owner || call.parent?.name !== "ExpressionStatement" || !isMaker(textOf(module, owner))) return [];
  if (!/^(super\(.*?\)|[\w.]*(?:Flask|FastAPI|Starlette)\w*)\.__init__/.test(textOf(module, call))) return [];
  return [{ ...siteAt(module, call), name: "self", statement: call.parent }];
}

export function findSites(framework: PythonFramework, module: PyModule, files: FileReader): ModuleSite[] {
  const isMaker = makerTest(framework, module, files);
  const verdicts = new Map<string, boolean>();
  return module.calls.flatMap((call) => {
    if (calleeName(module, call) === "__init__") return initSite(module, call, isMaker);
    const callee = call.firstChild ? textOf(module, call.firstChild) : "";
    if (!/^[\w.]+$/.test(callee)) return [];
    if (!verdicts.has(callee)) verdicts.set(callee, isMaker(callee));
    return verdicts.get(callee) ? [siteAt(module, call)] : [];
  });
}

/** How much an app looks like the one that serves the site. */
export function scoreSite({ name, scope, call }: ModuleSite): number {
  if (!name) return -20;
  if (name === "self") return -10;
  const app = `(?<![\\w.])${escapeRegExp(name)}\\b`;
  const signs: [string, number][] = [
    [`["']/[\\w/-]+["']\\s*:\\s*${app}|\\b[mM]ount\\([^()]*[,=]\\s*${app}`, -8],
    [`${app}\\.(?:route|get|register_blueprint|add_url_rule|include_router|mount)\\(`, 4],
    [`@${app}\\.(?:route|get)\\((?:(?!\\n@)[^])*(?:render_template|TemplateResponse)`, 3],
    [`${app}\\.run\\(|return ${app}`, 2],
    ["^def (?:create|make)_app\\(", 2],
    ["^def \\w*(?:celery|test|worker|cli)", -4],
  ];
  const base = (/(^|\.)(app|application)$/.test(name) ? 1 : 0) + (enclosing(call, "FunctionDefinition") ? 0 : 1);
  return signs.reduce((sum, [sign, weight]) => sum + (new RegExp(sign).test(scope) ? weight : 0), base);
}

/** Lines either side of an error in which the parser's recovery cannot be trusted. */
const ERROR_REACH = 2;

/**
 * The line of a syntax error that stops us. The grammar lags behind Python's, so an error counts only where it could
 * misplace our lines: in the imports above the app, near where the app is made, or if it hides the app altogether.
 */
export function blockingError(module: PyModule, sites: ModuleSite[]): number | undefined {
  const [first] = module.errorLines;
  const [site] = sites;
  if (first === undefined || !site || !sites.some(({ statement }) => statement)) return first;
  const touches = (line: number, { from, to }: PyNode, reach: number): boolean =>
    line >= lineNumber(module.text, from) - reach && line <= lineNumber(module.text, to) + reach;
  const imports = module.imports.filter(({ node }) => node.to < site.call.from);
  return module.errorLines.find(
    (line) =>
      sites.some(({ statement, call }) => touches(line, statement ?? call, ERROR_REACH)) ||
      imports.some(({ node }) => touches(line, node, 0)),
  );
}

export function examineModule(framework: PythonFramework, path: string, files: FileReader): Finding {
  const module = parseModule(path, files.read(path) ?? "");
  const sites = findSites(framework, module, files);
  const line = blockingError(module, sites);
  if (line) return { kind: "broken", line, detail: "Invalid syntax" };
  return { kind: sites.length > 0 ? "app" : "none" };
}
