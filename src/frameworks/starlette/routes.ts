import { posix } from "node:path";
import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { isKnown } from "../folders.ts";
import { blueprintPrefixes, type Grouping, isBlueprint } from "../python/blueprints.ts";
import { definitionOf, readModule } from "../python/definitions.ts";
import { rulesIn } from "../python/routes.ts";
import { argumentsOf, calleeName, textOf } from "../python/syntax.ts";
import type { Route } from "../types.ts";
import { pathOf } from "./mounts.ts";

const ROUTERS: Grouping = { method: "include_router", argument: "prefix", adds: true };
const SENDS_PAGE = /TemplateResponse|HTMLResponse|RedirectResponse|render/;
const SENDS_LIST =
  /(?:response_model\s*=|->)\s*(?:\w+\.)?(?:[lL]ist|Sequence)\[|\breturn\s*(?:JSONResponse\(\s*)?\[|\breturn .*\.all\(\)\s*$/m;

/** `options` are the arguments after the path. */
function routeOf(path: string, options: string, handler: string): Route[] {
  if (!isKnown(path)) return [];
  const methods =
    /methods\s*=\s*(\[[^\]]*|\w+)/.exec(options)?.[1] ?? (/\bdef post\(/.test(handler) ? "GET POST" : "GET");
  return [
    {
      pattern: posix.join("/", path).replace(/\{[^}]*\}/g, "*"),
      name: /\bname\s*=\s*["']([^"']+)/.exec(options)?.[1] ?? /\b(?:def|class) (\w+)/.exec(handler)?.[1],
      reads: /\bGET\b/i.test(methods),
      writes: /\bPOST\b/i.test(methods),
      json: !SENDS_PAGE.test(handler) && SENDS_LIST.test(handler) ? "list" : undefined,
      handler,
    },
  ];
}

function listedRoutes(files: FileReader, path: string): Route[] {
  const module = readModule(files, path);
  return module.calls.flatMap((call) => {
    const given = calleeName(module, call) === "Route" ? argumentsOf(module, call) : undefined;
    const endpoint = given?.get("endpoint") ?? given?.get(1);
    const view = endpoint && definitionOf(files, module, textOf(module, endpoint));
    return view ? routeOf(pathOf(files, module, call), textOf(module, call), textOf(view.module, view.value)) : [];
  });
}

export function starletteRoutes(sources: Source[], files: FileReader): Route[] {
  const prefixOf = blueprintPrefixes(sources, files, ROUTERS);
  return sources.flatMap(({ path, code }) => [
    ...(/\bRoute\(/.test(code) ? listedRoutes(files, path) : []),
    ...rulesIn(code).flatMap(({ owner, rule, options, handler }) => {
      const made = definitionOf(files, readModule(files, path), owner);
      const router = made && isBlueprint(made) ? made : undefined;
      if (!router && !/app/i.test(owner)) return [];
      const decorator = handler.slice(0, handler.search(/\bdef /));
      return routeOf((router ? prefixOf(router).replace(/\/+$/, "") : "") + rule, `${options} ${decorator}`, handler);
    }),
  ]);
}
