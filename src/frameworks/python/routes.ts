import { posix } from "node:path";
import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { isKnown } from "../folders.ts";
import type { Route } from "../types.ts";
import { blueprintPrefixes, isBlueprint } from "./blueprints.ts";
import { definitionOf, readModule } from "./definitions.ts";
import { textOf } from "./syntax.ts";

const DECORATOR = /^([ \t]*)@([\w.]+)\.(?:api_)?(route|get|post)\(\s*(?:path\s*=\s*)?["']([^"']*)["']([^)]*)/gm;
const URL_RULE = /([\w.]+)\.add_url_rule\(\s*["']([^"']*)["']([^)]*)/g;
const SENDS_JSON = /\bjsonify\(|\breturn\s*[[{]/;
const SENDS_BARE_LIST = /\breturn\s*\[|\bjsonify\(\s*(?:\[|(?!dict\b|\w*\s*[={*]|\w*err)\w)/;

/** From a decorator to the end of its function. */
function viewAt(code: string, at: number, indent: string): string {
  const rest = code.slice(at);
  const start = rest.search(/\bdef /);
  const length = rest.slice(start).search(new RegExp(`\\n[ \\t]{0,${indent.length}}[^\\s)]`));
  return rest.slice(0, length < 0 ? undefined : start + length);
}

/** A route as its file spells it. `options` are the arguments after the rule. */
interface Rule {
  owner: string;
  rule: string;
  options: string;
  handler: string;
}

export function rulesIn(code: string): Rule[] {
  const decorated = [...code.matchAll(DECORATOR)].map((match) => {
    const { 1: indent = "", 2: owner = "", 3: verb, 4: rule = "", 5: rest = "", index } = match;
    return { owner, rule, options: verb === "route" ? rest : `methods=${verb}`, handler: viewAt(code, index, indent) };
  });
  const added = [...code.matchAll(URL_RULE)].flatMap(([, owner = "", rule = "", options = ""]) => {
    const view = /view_func\s*=\s*(\w+)/.exec(options)?.[1];
    const at = code.indexOf(`\ndef ${view}(`);
    return at < 0 ? [] : { owner, rule, options, handler: viewAt(code, at + 1, "") };
  });
  return [...decorated, ...added];
}

export function flaskRoutes(sources: Source[], files: FileReader): Route[] {
  const prefixOf = blueprintPrefixes(sources, files);
  return sources.flatMap(({ path, code }) =>
    rulesIn(code).flatMap(({ owner, rule, options, handler }) => {
      const made = definitionOf(files, readModule(files, path), owner);
      const blueprint = made && isBlueprint(made) ? made : undefined;
      const prefix = blueprint ? prefixOf(blueprint) : "";
      if (!isKnown(prefix) || !(blueprint || /app/i.test(owner))) return [];
      const group = blueprint && /\(\s*["'](\w+)/.exec(textOf(blueprint.module, blueprint.value))?.[1];
      const methods = /methods\s*=(.*)/s.exec(options)?.[1] ?? "GET";
      const sendsJson = SENDS_JSON.test(handler) && !handler.includes("render_template");
      return {
        pattern: posix.join("/", prefix, rule || ".").replace(/<[^>]*>/g, "*"),
        name: [group, /\bdef (\w+)/.exec(handler)?.[1]].filter(Boolean).join("."),
        reads: /\bGET\b/i.test(methods),
        writes: /\bPOST\b/i.test(methods),
        json: sendsJson ? (SENDS_BARE_LIST.test(handler) ? "list" : "object") : undefined,
        handler,
      } satisfies Route;
    }),
  );
}
