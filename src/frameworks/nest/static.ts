import type { StaticMount } from "../../config/types.ts";
import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { isKnown } from "../folders.ts";
import { expressMounts, fastifyMounts, mountsIn, type Served } from "../javascript/static.ts";
import { callsOf, propertyOf, type Script, textOf } from "../javascript/syntax.ts";
import { globalPrefix } from "./prefix.ts";

/** Express's adapter takes a folder and options, and Fastify's the options alone. */
function staticAssets(script: Script): Served[] {
  return callsOf(script, "useStaticAssets").flatMap(({ arguments: [first, options = first] }) => {
    if (!first || !options) return [];
    return { dir: propertyOf(script, first, "root") ?? first, url: propertyOf(script, options, "prefix"), prefix: "" };
  });
}

/** The options of ServeStaticModule, given to `forRoot` or returned by a factory. */
function moduleOptions(script: Script, prefix: string): Served[] {
  return script.nodes.flatMap((node) => {
    const dir = node.type === "ObjectExpression" && propertyOf(script, node, "rootPath");
    if (!dir) return [];
    const flag = propertyOf(script, node, "useGlobalPrefix");
    const prefixed = flag !== undefined && textOf(script, flag) === "true" && isKnown(prefix);
    return { dir, url: propertyOf(script, node, "serveRoot"), prefix: prefixed ? prefix : "" };
  });
}

export function nestMounts(sources: Source[], entry: string, files: FileReader): StaticMount[] {
  const mentioning = (word: string): Source[] => sources.filter(({ code }) => code.includes(word));
  return [
    ...mountsIn(mentioning("useStaticAssets"), files, staticAssets),
    ...mountsIn(mentioning("ServeStaticModule"), files, (script) =>
      moduleOptions(script, globalPrefix(sources, files).path),
    ),
    ...expressMounts(sources, entry, files),
    ...fastifyMounts(sources, entry, files),
  ];
}
