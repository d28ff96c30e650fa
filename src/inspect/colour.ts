import { colord } from "colord";
import { isColor, toHex } from "../config/colors.ts";
import type { Source } from "../files/source-text.ts";
import type { Template } from "../layouts/syntax/index.ts";
import { backgroundOf, type Element, readRules, variablesIn, withVariables } from "./css.ts";
import { libraryCss } from "./css-libraries.ts";

const HTML_BOX = /<(nav|header|div)\b([^<>]*)/g;
const PUG_BOX = /^[ \t]*(nav\b|header\b|div\b|(?=[.#]))([\w.#-]*)(\(.*)?/gm;
const BAR_NAME = /^(?:(?:site|main|app|top)[-_]?)?(?:nav(?:bar|igation)?|header)$|^(?:top|app|menu)[-_]?bar$/i;
const BRAND_VARIABLE = /^--(?:colou?r-)?(?:brand|primary|theme|main|accent)(?:-colou?r)?$/;
/** Later bars are menus, breadcrumbs and the headers of cards. */
const MAX_BARS = 3;

const quotedValue = (attributes: string, name: string): string | undefined =>
  new RegExp(`(?<![\\w:-])${name}\\s*=\\s*(["'])(.*?)\\1`, "s").exec(attributes)?.[2];

function elementOf(name: string, shorthand: string, attributes: string): Element {
  // A class that depends on a condition may be for another theme.
  const listed = quotedValue(attributes, "class(?:Name)?")?.replace(/\{[{%#].*[}%]\}/s, " ") ?? "";
  return {
    name: name || "div",
    id: /#([\w-]+)/.exec(shorthand)?.[1] ?? quotedValue(attributes, "id"),
    classes: [...(shorthand.match(/(?<=\.)[\w-]+/g) ?? []), ...listed.split(/\s+/)],
    style: quotedValue(attributes, "style") ?? "",
  };
}

function barsIn({ text, syntax }: Template): Element[] {
  const elements =
    syntax === "pug"
      ? [...text.matchAll(PUG_BOX)].map(([, name = "", short = "", rest = ""]) => elementOf(name, short, rest))
      : [...text.replace(/<!--[\s\S]*?-->|<%[\s\S]*?%>/g, "").matchAll(HTML_BOX)].map(([, name = "", rest = ""]) =>
          elementOf(name, "", rest),
        );
  return elements.filter(({ name, id = "", classes }) => [name, id, ...classes].some((word) => BAR_NAME.test(word)));
}

/** The first colour in a value, which may be a gradient, unless it is see-through or pale. */
function strongColour(value: string): string | undefined {
  const words = value
    .replace(/url\([^)]*\)/g, "")
    .match(/#\w+|(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch))\([^()]*\)|[a-z]+/gi);
  const colour = words?.find(isColor);
  if (!colour || colord(colour).alpha() < 0.7) return undefined;
  const solid = colord(toHex(colour));
  const isGrey = solid.toHsv().s < 15;
  return solid.brightness() < (isGrey ? 0.6 : 0.88) ? solid.toHex() : undefined;
}

/** The colour of the pages' navigation bar, or else the one that the app's own CSS calls its main colour. */
export function findPageColour(templates: Template[], styles: Source[]): string | undefined {
  const markup = templates.map(({ text }) => text).join("\n");
  const rules = [libraryCss(markup), ...styles.map(({ code }) => code)].flatMap(readRules);
  const variables = variablesIn(rules);
  const isNavbar = ({ classes }: Element): number => Number(classes.includes("navbar"));
  const bars = templates.flatMap(barsIn).sort((a, b) => isNavbar(b) - isNavbar(a));
  const backgrounds = bars.slice(0, MAX_BARS).flatMap((bar) => backgroundOf(bar, rules) ?? []);
  const own = styles
    .filter(({ path }) => !/bootstrap|\.min\.css$|vendor/i.test(path))
    .flatMap(({ code }) => readRules(code));
  const brand = [...variablesIn(own)].filter(([name]) => BRAND_VARIABLE.test(name)).map(([, value]) => value);
  // Where the main bar is pale, the bars after it say nothing about the app.
  return [...backgrounds.slice(0, 1), ...brand]
    .map((value) => strongColour(withVariables(value, variables)))
    .find(Boolean);
}
