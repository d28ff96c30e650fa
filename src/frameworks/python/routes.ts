import { posix } from "node:path";
import type { Source } from "../../project/source-text.ts";
import type { FileReader } from "../../project/types.ts";
import { isKnown } from "../folders.ts";
import type { Route } from "../types.ts";
import { blueprintPrefixes, isBlueprint } from "./blueprints.ts";
import { definitionOf, readModule } from "./definitions.ts";

const DECORATOR = /^([ \t]*)@([\w.]+)\.(route|get|post)\(\s*["']([^"']*)["']([^)]*)/gm;
const SENDS_JSON = /\bjsonify\(|\breturn\s*[[{]/;
const SENDS_BARE_LIST = /\breturn\s*\[|\bjsonify\(\s*(?:\[|(?!dict\b|\w*\s*[={*]|\w*err)\w)/;

/** From a decorator to the end of its function. */
function viewAt(code: string, at: number, indent: string): string {
  const rest = code.slice(at);
  const start = rest.search(/\bdef /);
  const length = rest.slice(start).search(new RegExp(`\\n[ \\t]{0,${indent.length}}[^\\s)]`));
  return rest.slice(0, length < 0 ? undefined : start + length);
}

export function flaskRoutes(sources: Source[], files: FileReader): Route[] {
  const prefixOf = blueprintPrefixes(sources, files);
  return sources.flatMap(({ path, code }) =>
    [...code.matchAll(DECORATOR)].flatMap((match) => {
      const { 1: indent = "", 2: owner = "", 3: verb, 4: rule = "", 5: options = "", index } = match;
      const made = definitionOf(files, readModule(files, path), owner);
      const blueprint = made && isBlueprint(made) ? made : undefined;
      const prefix = blueprint ? prefixOf(blueprint) : "";
      if (!isKnown(prefix) || !(blueprint || /app/i.test(owner))) return [];
      const handler = viewAt(code, index, indent);
      const group = blueprint && /\(\s*["'](\w+)/.exec(blueprint.module.text.slice(blueprint.value.from))?.[1];
      const url = rule ? posix.join("/", prefix, rule) : posix.join("/", prefix, ".");
      const sendsJson = SENDS_JSON.test(handler) && !handler.includes("render_template");
      return {
        pattern: url.replace(/<[^>]*>/g, "*"),
        name: [group, /\bdef (\w+)/.exec(handler)?.[1]].filter(Boolean).join("."),
        reads: verb === "get" || (verb === "route" && (!options.includes("methods") || /["']GET/i.test(options))),
        writes: verb === "post" || /["']POST/i.test(options),
        json: sendsJson ? (SENDS_BARE_LIST.test(handler) ? "list" : "object") : undefined,
        handler,
      } satisfies Route;
    }),
  );
}
