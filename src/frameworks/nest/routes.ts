import type { Node } from "@babel/types";
import { escapeRegExp, type Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { isKnown, mountUrl } from "../folders.ts";
import { jsonKind } from "../javascript/routes.ts";
import { isCall, nameOf, readScript, type Script, textOf } from "../javascript/syntax.ts";
import type { Route } from "../types.ts";
import { type GlobalPrefix, globalPrefix, pathsIn } from "./prefix.ts";

/** These move routes in ways that a controller does not show. */
const MOVES_ROUTES = /\bRouterModule\.register\(|\bVersioningType\.URI\b|\.enableVersioning\(\s*\)/;
const PARAMETER = /\{[^}]*\}|\(\.\*\)|:\w+\??|\*\w*/g;

/** The paths that a decorator of this name gives a class or a method. */
function pathsBy(name: string, script: Script, files: FileReader, node: Node): string[] {
  const decorators = ("decorators" in node && node.decorators) || [];
  return decorators.flatMap(({ expression }) =>
    isCall(expression) && nameOf(expression.callee) === name ? pathsIn(script, files, expression.arguments[0]) : [],
  );
}

function patternOf(path: string, prefix: GlobalPrefix): string {
  const own = path.replace(PARAMETER, "*");
  const covers = (excluded: string): boolean =>
    new RegExp(`^${excluded.split(PARAMETER).map(escapeRegExp).join(".*")}$`).test(own);
  return prefix.excluded.some(covers) ? own : mountUrl(prefix.path, own);
}

function routesIn(script: Script, files: FileReader, prefix: GlobalPrefix): Route[] {
  const routes: Route[] = [];
  for (const controller of script.nodes.filter((node) => node.type === "ClassDeclaration")) {
    const bases = pathsBy("Controller", script, files, controller);
    for (const method of controller.body.body) {
      const handler = textOf(script, method);
      for (const verb of ["Get", "Post", "All"]) {
        const paths = pathsBy(verb, script, files, method).flatMap((path) => bases.map((base) => mountUrl(base, path)));
        const facts = { reads: verb !== "Post", writes: verb !== "Get", json: jsonKind(handler), handler };
        routes.push(...paths.map((path) => ({ pattern: patternOf(path, prefix), ...facts })));
      }
    }
  }
  return routes.filter(({ pattern }) => isKnown(pattern));
}

export function nestRoutes(sources: Source[], files: FileReader): Route[] {
  const prefix = globalPrefix(sources, files);
  if (!prefix.excluded.every(isKnown) || sources.some(({ code }) => MOVES_ROUTES.test(code))) return [];
  return sources
    .filter(({ code }) => code.includes("@Controller("))
    .flatMap(({ path }) => readScript(files, path) ?? [])
    .flatMap((script) => routesIn(script, files, prefix));
}

/** The global prefix, if it has taken the home page with it. */
export function prefixedHome(sources: Source[], files: FileReader): string | undefined {
  const { path } = globalPrefix(sources, files);
  const pages = path === "/" ? [] : nestRoutes(sources, files).filter(({ reads, json }) => reads && !json);
  const has = (url: string): boolean => pages.some(({ pattern }) => pattern === url);
  return has(path) && !has("/") ? path : undefined;
}
