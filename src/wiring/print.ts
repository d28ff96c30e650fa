import { indentOf, type Style, widthOf } from "../checks/style.ts";
import type { HeadTag } from "../edits/types.ts";
import type { Syntax } from "../layouts/syntax/dialect.ts";

// Anything that some engine or its custom delimiters act on, all but ASCII, and spaces that a formatter would drop.
const UNSAFE_IN_HTML = /[^ -~]|[&<>"'`{}[\]\\@]|^ | $|(?<= ) /gu;
const UNSAFE_IN_PUG = /[^ -~]|["\\{}]/g;
const NAMED: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

const escapeHtml = (value: string): string =>
  value.replace(UNSAFE_IN_HTML, (char) => NAMED[char] ?? `&#${char.codePointAt(0)};`);

/** Pug reads a JavaScript string and does the HTML escaping itself. */
const escapePug = (value: string): string =>
  value.replace(UNSAFE_IN_PUG, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** In a string in code, these are the placeholders of `%` formatting and `string.Template`. */
const escapeInCode = (value: string): string =>
  escapeHtml(value).replace(/[%$]/g, (char) => `&#${char.charCodeAt(0)};`);

export interface TagStyle {
  inCode?: boolean;
  reactNames?: boolean;
  syntax: Syntax;
  /** The template closes its empty tags with `/>`. */
  selfClosing: boolean;
  /** The whole attribute, as the template's own scripts write it. */
  nonce?: string | undefined;
  /** Set where a formatter looks after the page: it gives each attribute of a long tag a line. */
  wrap?: { formatter: Style; indent: string; eol: string } | undefined;
}

/** ASCII that the engine turns into exactly this tag. */
export function printTag({ name, attributes }: HeadTag, style: TagStyle): string {
  const { syntax, selfClosing, nonce, inCode, reactNames, wrap } = style;
  const escaped = syntax === "pug" ? escapePug : inCode ? escapeInCode : escapeHtml;
  const spelled = (key: string): string => (reactNames && key === "crossorigin" ? "crossOrigin" : key);
  const list = Object.entries(attributes).map(([key, value]) =>
    value === true ? key : `${spelled(key)}="${escaped(value)}"`,
  );
  if (name === "script" && nonce) list.push(nonce);
  if (syntax === "pug") return `${name}(${list.join(", ")})`;
  const close = name === "script" ? "></script>" : selfClosing ? " />" : ">";
  const line = `<${[name, ...list].join(" ")}${close}`;
  if (!wrap || widthOf(wrap.indent + line, wrap.formatter) <= wrap.formatter.printWidth) return line;
  const lines = [`<${name}`, ...list.map((attribute) => indentOf(wrap.formatter) + attribute), close.trim()];
  return lines.join(wrap.eol + wrap.indent);
}
