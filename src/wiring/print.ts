import type { HeadTag } from "../assets/types.ts";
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
}

/** One line of ASCII that the engine turns into exactly this tag. */
export function printTag(
  { name, attributes }: HeadTag,
  { syntax, selfClosing, nonce, inCode, reactNames }: TagStyle,
): string {
  const escaped = syntax === "pug" ? escapePug : inCode ? escapeInCode : escapeHtml;
  const spelled = (key: string): string => (reactNames && key === "crossorigin" ? "crossOrigin" : key);
  const list = Object.entries(attributes).map(([key, value]) =>
    value === true ? key : `${spelled(key)}="${escaped(value)}"`,
  );
  if (name === "script" && nonce) list.push(nonce);
  if (syntax === "pug") return `${name}(${list.join(", ")})`;
  const open = `<${[name, ...list].join(" ")}`;
  return name === "script" ? `${open}></script>` : selfClosing ? `${open} />` : `${open}>`;
}
