import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { isKnown, mountUrl } from "../folders.ts";
import type { Route } from "../types.ts";
import { receiverOf, routerPrefixes } from "./prefixes.ts";
import { type Call, callsOf, readScript, type Script, textOf, valueOfNode } from "./syntax.ts";

const SENDS_PAGE = /\.(?:render|view\w*|sendFile|redirect)\(|@Re(?:nder|direct)\(|["'`]\s*</;
const SENDS_VALUE =
  /(?:(?<!status\([45]\d\d\))\.(?:json|send)\(|\breturn (?!res\b|reply\b|next\b)|^[^{]*?=>(?!\s*(?:\{|res\b|reply\b)))\s*([\w[{(])/;

export function jsonKind(handler: string): Route["json"] {
  const opener = SENDS_PAGE.test(handler) ? undefined : SENDS_VALUE.exec(handler)?.[1];
  return opener ? (/[{(]/.test(opener) ? "object" : "list") : undefined;
}

/** The path in `app.get("/a", ...)` or `app.route("/a").get(...)`. */
function ruleOf(script: Script, call: Call): string | undefined {
  const [first, second] = call.arguments;
  const chained = /^[\w$.\s]+\.route\(\s*["'`]([^"'`]*)/.exec(textOf(script, call.callee))?.[1];
  return (
    chained ?? (second && first?.type === "StringLiteral" && first.value.startsWith("/") ? first.value : undefined)
  );
}

export function nodeRoutes(sources: Source[], entry: string, files: FileReader): Route[] {
  const prefixOf = routerPrefixes(sources, entry, files);
  const scripts = sources
    .filter(({ code }) => /\.post\s*[(<]/.test(code))
    .flatMap(({ path }) => readScript(files, path) ?? []);
  return scripts.flatMap((script) =>
    ["get", "post"].flatMap((verb) =>
      callsOf(script, verb).flatMap((call) => {
        const rule = ruleOf(script, call);
        const last = call.arguments.at(-1);
        if (rule === undefined || !last) return [];
        const prefix = prefixOf(script.path, receiverOf(script, call));
        if (!isKnown(prefix)) return [];
        const handler = textOf(script, valueOfNode(script, last));
        return {
          pattern: mountUrl(prefix, rule).replace(/:\w+(?:\([^)]*\))?\??|\*\w*/g, "*"),
          reads: verb === "get",
          writes: verb === "post",
          json: jsonKind(handler),
          handler,
        } satisfies Route;
      }),
    ),
  );
}
