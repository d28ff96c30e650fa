import type { Node } from "@babel/types";
import { indentAt, nextLineAfter } from "../../edits/lines.ts";
import type { Splice, WireResult } from "../../edits/types.ts";
import { importGraph } from "../../files/imports.ts";
import { indexFiles } from "../../files/list.ts";
import { packageFolder } from "../../files/node-package.ts";
import { fileReader } from "../../files/reader.ts";
import { isScript, isTest, locate, withoutComments } from "../../files/source-text.ts";
import { chooseApp, freeName, NO_APP, useId } from "../choose.ts";
import { readLaunch } from "../launch.ts";
import { BrokenSource, type WireContext } from "../types.ts";
import type { NodeFramework } from "./framework.ts";
import { afterStatement, continuesLine, importPlace, indentUnit, type Place, topOfBlock } from "./places.ts";
import { findPlugin, findSites, type ScriptSite, scoreSite } from "./sites.ts";
import { ancestors, endOf, isCall, nameOf, parseScript, type Script, startOf, textOf } from "./syntax.ts";

/** Where our call goes: on `name` as a statement, or with no name as a link in a chain. */
export interface Use extends Place {
  name?: string;
  node: Node;
}

interface Wiring extends Pick<NodeFramework, "module" | "alias"> {
  /** Our call, from the app's name and ours. In a chain the app has none. */
  call(app: string, local: string): string;
  /** A string says why there is no place for it. */
  findUses(script: Script): Use[] | string;
}

function importLine(text: string, script: Script | undefined, local: string, { module }: WireContext): string {
  const quote = /(?:from|require\s*\()\s*(["'])/.exec(text)?.[1] ?? '"';
  const request = `${quote}./pwa/index${module?.importExtension ?? ".js"}${quote}`;
  const imports = script?.program.body.some(({ type }) => /^(TS)?(Import|Export)/.test(type));
  if (imports || module?.format === "esm") {
    return `import { ${local === "pwa" ? local : `pwa as ${local}`} } from ${request}`;
  }
  return `const { ${local === "pwa" ? local : `pwa: ${local}`} } = require(${request})`;
}

function usesSemicolons(script: Script): boolean {
  const statements = script.nodes.filter((node) =>
    /^(ExpressionStatement|(Import|Variable)Declaration)$/.test(node.type),
  );
  return statements.filter((node) => script.text[endOf(node) - 1] === ";").length * 2 >= statements.length;
}

/** Moves our call below any setting that it would otherwise disable. A string says why that cannot be done. */
function afterSettings(framework: NodeFramework, script: Script, site: ScriptSite, statement: Node): Node | string {
  const block = script.parents.get(statement);
  const calls = script.nodes.filter(isCall).filter((call) => startOf(call) > endOf(site.made));
  const onApp = calls.filter((call) => textOf(script, call.callee).startsWith(`${site.name}.`));
  const isRoute = (call: (typeof calls)[number]): boolean =>
    /^(use|all|route|post|put|patch|delete)$/.test(nameOf(call.callee) ?? "") ||
    (nameOf(call.callee) === "get" && call.arguments.length > 1);
  const firstRoute = onApp.find(isRoute);
  // A setting made after the app's own first route never had any effect.
  const setting = onApp.findLast(
    (call) =>
      (!firstRoute || endOf(call) < endOf(firstRoute)) &&
      call.arguments.slice(0, 1).some((first) => framework.earlySettings?.test(textOf(script, first))),
  );
  if (!setting) return statement;
  const holder = ancestors(script, setting).find((node) => script.parents.get(node) === block);
  if (
    holder &&
    !/^(Function|Class|Variable|Export)/.test(holder.type) &&
    (!firstRoute || startOf(firstRoute) > endOf(holder))
  ) {
    return holder;
  }
  return `the router setting on line ${setting.loc?.start.line} has to be made before any middleware is added`;
}

function useAt(framework: NodeFramework, script: Script, site: ScriptSite): Use | string {
  const { text } = script;
  if (site.statement) {
    const statement = afterSettings(framework, script, site, site.statement);
    if (typeof statement === "string") return statement;
    return { ...afterStatement(script, statement), name: site.name, node: site.made };
  }
  const end = endOf(site.made);
  if (text[end - 1] !== ")") return `the app on line ${site.line} is not kept in a variable`;
  if (framework.earlySettings?.test(withoutComments(script.path, text).slice(end))) {
    return "a router setting has to be made before any middleware is added";
  }
  const indent = /^\s*\n([ \t]*)\./.exec(text.slice(end))?.[1] ?? indentAt(text, startOf(site.made)) + indentUnit(text);
  return { at: nextLineAfter(text, end, /[ \t]*/y) ?? end, indent, node: site.made };
}

/** A router setting in a file that the entry hands its app to or, if it exports the app bare, in any file. */
function settingElsewhere({ earlySettings }: NodeFramework, { root, entry }: WireContext): string | undefined {
  if (!earlySettings) return undefined;
  const files = fileReader(root);
  const isBare = !/\.(use|get|post|all|route)\(/.test(files.read(entry) ?? "");
  const everywhere = isBare ? indexFiles(root).paths.filter((path) => isScript(path) && !isTest(path)) : [];
  const sources = [...importGraph(files)([entry]), ...everywhere]
    .filter((path) => path !== entry && earlySettings.test(files.read(path) ?? ""))
    .map((path) => ({ path, code: withoutComments(path, files.read(path) ?? "") }))
    .filter(({ code }) => !/\.use\(|\bexpress\(\)/.test(code.slice(0, Math.max(0, code.search(earlySettings)))));
  return locate(sources, earlySettings);
}

function isRunAsPlugin({ root, entry }: WireContext): boolean {
  const files = fileReader(root);
  const manifest = `${packageFolder(files, entry)}/package.json`;
  return readLaunch({ ...files, paths: [manifest] }).plugins.includes(entry);
}

function findUses(framework: NodeFramework, script: Script, context: WireContext): Use[] | string {
  const sites = findSites(framework, script);
  const plugin = framework.plugins && (sites.length === 0 || isRunAsPlugin(context)) && findPlugin(script);
  if (plugin) return [{ ...topOfBlock(script, plugin.body), name: plugin.name, node: plugin.body }];
  const chosen = chooseApp(sites, scoreSite);
  if (chosen.length === 0) return NO_APP;
  const setting = settingElsewhere(framework, context);
  if (setting) return `the router setting at ${setting} has to be made before any middleware is added`;
  const uses = chosen.map((site) => useAt(framework, script, site));
  return uses.find((use) => typeof use === "string") ?? uses.filter((use) => typeof use !== "string");
}

export function wireWith(wiring: Wiring, text: string, context: WireContext): WireResult {
  let script: Script | undefined;
  const byHand = (reason: string): WireResult => ({
    reason,
    place: reason.includes("router setting")
      ? "the first line with the imports, the second after that setting and before any middleware or route"
      : "the first line with the imports, the second straight after the app is made",
    lines: [`${importLine(text, script, "pwa", context)};`, `${wiring.call("app", "pwa")};`],
  });
  try {
    script = parseScript(context.entry, text);
  } catch (error) {
    if (error instanceof BrokenSource) return byHand(`it has a syntax error on line ${error.line}`);
    throw error;
  }

  const uses = wiring.findUses(script);
  if (typeof uses === "string") return byHand(uses);
  const taken = new Set(script.nodes.flatMap((node) => (node.type === "Identifier" ? node.name : [])));
  const local = freeName(taken, "pwa", wiring.alias);
  const semicolons = usesSemicolons(script);
  const statement = (line: string, at: number): string => (semicolons || continuesLine(script, at) ? `${line};` : line);
  const splice = (id: string, { at, indent }: Place, line: string): Splice => ({
    id,
    at,
    indent,
    comment: "js",
    lines: [line],
  });

  const top = importPlace(script, wiring.module, uses[0]?.node ?? script.program);
  return {
    splices: [
      splice("import", top, statement(importLine(text, script, local, context), top.at)),
      ...uses.map((use, index) =>
        splice(useId(index), use, use.name ? statement(wiring.call(use.name, local), use.at) : wiring.call("", local)),
      ),
    ],
  };
}

export function wireScript(framework: NodeFramework, text: string, context: WireContext): WireResult {
  const call: Wiring["call"] = (app, local) => `${app}.${framework.method}(${local})`;
  return wireWith({ ...framework, call, findUses: (script) => findUses(framework, script, context) }, text, context);
}
