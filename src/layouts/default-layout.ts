import { quoted } from "./syntax/directives.ts";
import type { Template } from "./syntax/index.ts";
import type { TemplateSet } from "./template-set.ts";

/** The ways to set it in express-handlebars, express-ejs-layouts, hbs and @fastify/view. */
const SETTING = [
  String.raw`defaultLayout["']?\s*:`,
  String.raw`set(?:Local)?\(\s*["']layout["']\s*,`,
  String.raw`view options["']\s*,\s*\{\s*layout\s*:`,
  String.raw`app\.locals\.layout\s*=`,
  String.raw`\bengine\s*:\s*\{[^;]{0,400}?\blayout\s*:`,
].join("|");
const SWITCHED_OFF = new RegExp(String.raw`(?:${SETTING})\s*(?:false|null|undefined|""|'')`);
const NAMED = new RegExp(String.raw`(?:${SETTING})\s*([\w.]+\([^()]*\)|[^,;)}\n]*)`, "g");

/** The literal parts of a path, however they are put together. */
const pathIn = (expression: string): string => quoted(expression).join("/");

export const hasBody = ({ tokens }: Template): boolean => tokens.some(({ kind }) => kind === "body");

function namesIn(code: string): string[] {
  if (SWITCHED_OFF.test(code)) return [];
  const named = [...code.matchAll(NAMED)].map((match) => pathIn(match[1] ?? ""));
  if (/express-?handlebars/.test(code)) return [...named.map((name) => `layouts/${name}`), ...named, "layouts/main"];
  return /express-(?:ejs-layouts|partials)|["']\.?hbs["']/.test(code) ? [...named, "layout"] : named;
}

/** The layout that the engine wraps round every page without the page saying so. */
export function defaultLayout(set: TemplateSet, codes: string[]): Template | undefined {
  const code = codes.filter((each) => /layout|hbs|handlebars|express-partials/i.test(each)).join(";\n");
  const paths = namesIn(code).flatMap((name) => set.named(name).toSorted((a, b) => a.length - b.length));
  return paths.flatMap((path) => set.get(path) ?? []).find(hasBody);
}
