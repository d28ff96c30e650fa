import { decodeHTML } from "entities/decode";
import { replaceSpan } from "../edits/lines.ts";
import type { Head } from "./head.ts";
import { isTag } from "./page.ts";
import { bracedSpans } from "./syntax/jsx.ts";
import { commonest, tidy } from "./values.ts";

export const SEPARATOR = /\s[-|·•–—]\s|:+\s/;
const MAX_TITLE = 1000;
const COMPUTED = "\uffff";
const BLOCK = /\{%-?\s*block\s+\w+\s*-?%\}([\s\S]*?)\{%-?\s*endblock[^{}]*%\}/g;

/** Where a variable holds the app's name, the fixed words are the page's. */
const NAME_VARIABLE = /(?:\{\{|<%[-=])[^{}%]*(?:site|app)[._]?(?:name|title)\b/i;
/** What is left of an expression that was not understood. */
const CODE = /[{}`]|<[%?]|%>|\|\||&&|["']\s*\+|\+\s*["']/;

const withoutExpressions = (text: string): string =>
  bracedSpans(text).reduceRight((rest, span) => replaceSpan(rest, span, COMPUTED), text);

function sourceOf({ items, owner, opener }: Head): string {
  const item = items.find((each) => isTag(each, "title"));
  // A library's base holds the tag itself, and leaves a block for its text.
  if (!item)
    return (opener?.file.library && owner.text.match(BLOCK)?.find((block) => /^\W*block title\b/.test(block))) || "";
  const [, html, pug] =
    /^<title[^>]*>([\s\S]*)<\/|^title (.*)/i.exec(item.file.text.slice(item.token.start, item.token.end)) ?? [];
  if (html !== undefined) return item.file.syntax === "jsx" ? withoutExpressions(html) : html;
  return /^!?=/.test(pug ?? "") ? "" : withoutExpressions(pug ?? "").replace(/[#!$]\uffff/g, COMPUTED);
}

/** The part of one title that is always there: "Tasks" from `{{ title }} - Tasks`. */
function fixedPart(source: string): string | undefined {
  if (NAME_VARIABLE.test(source)) return undefined;
  const onlyBlock = source.replace(BLOCK, "").trim() === "";
  const pattern = source
    .replace(BLOCK, onlyBlock ? "$1" : COMPUTED)
    .replace(/\{\{[\s\S]*?\}\}+|<%[-=~][\s\S]*?%>/g, COMPUTED)
    // Dust, Marko, Edge and changed delimiters.
    .replace(/[$#]?\{(?![%#])[^{}]*\}(?:[^{}]*\{\/\w+\})?|\[\[.*?\]\]/g, COMPUTED);
  const branches = decodeHTML(pattern.replace(/\{%[\s\S]*?%\}|<%[\s\S]*?%>/g, "\0")).split("\0");
  if (branches.length === 1 && !pattern.includes(COMPUTED)) return tidy(branches[0] ?? "");
  const varying = branches.filter((branch) => branch.includes(COMPUTED));
  const fixed = (varying.length > 0 ? varying : branches).flatMap((branch) => branch.split(SEPARATOR));
  const whole = fixed.find((segment) => !segment.includes(COMPUTED) && /\p{L}/u.test(segment));
  // As in `Tasks{{ suffix }}`, or after a condition that prints the page's own part.
  const prefix = /^([^\uffff]*[\p{L}\d])\uffff\s*$/u.exec(branches[0] ?? "")?.[1];
  const suffix = branches.at(-1)?.includes(COMPUTED) ? undefined : branches.at(-1)?.split(SEPARATOR).at(-1);
  return tidy(whole ?? prefix ?? suffix ?? "");
}

/** What the pages' titles have in common. The home page comes first, and wins if they have nothing. */
export function titleOf(heads: Head[]): string | undefined {
  const titles = heads
    .flatMap((head) => fixedPart(sourceOf(head).slice(0, MAX_TITLE)) ?? [])
    .filter((title) => !CODE.test(title));
  // One error page's title is no name for the app.
  if (titles.length * 3 < heads.length) return undefined;
  const segments = [...new Set(titles)].flatMap((title) => title.split(SEPARATOR).map(tidy));
  const shared = commonest(segments);
  return segments.filter((segment) => segment === shared).length > 1 ? shared : commonest(titles);
}
