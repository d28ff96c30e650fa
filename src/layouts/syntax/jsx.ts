import type { Span } from "../../edits/lines.ts";

/** The outermost `{…}` expressions. Braces in strings nearly always pair up, while quotes in JSX text do not. */
export function bracedSpans(text: string): Span[] {
  const spans: Span[] = [];
  let depth = 0;
  for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
    if (brace === "{" && depth++ === 0) spans.push({ start: index, end: text.length });
    else if (brace === "}" && depth > 0 && --depth === 0) (spans.at(-1) as Span).end = index + 1;
  }
  return spans;
}

/** React wants `crossOrigin`, and the libraries that keep HTML's own names want `crossorigin`. */
export const usesReactNames = (text: string): boolean =>
  /\s(?:className|charSet|httpEquiv|crossOrigin)=/.test(text) ||
  !/\s(?:class|charset|http-equiv|crossorigin)=/.test(text);
