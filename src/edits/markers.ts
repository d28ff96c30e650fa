import type { Span } from "./lines.ts";
import type { CommentStyle } from "./types.ts";

export const MARKER = "pwa-scaffold:";

/** How each comment opens and closes. A line comment has no closer. */
const COMMENTS: Record<CommentStyle, [open: string, close?: string]> = {
  js: ["//"],
  python: ["#"],
  pug: ["//-"],
  html: ["<!--", "-->"],
  jinja: ["{#", "#}"],
  // Not `<%#`, which EJS 1 and the layout libraries built on it reject.
  ejs: ["<% /*", "*/ %>"],
  eta: ["<% /*", "*/ %>"],
  handlebars: ["{{!", "}}"],
  jsx: ["{/*", "*/}"],
  liquid: ["{% comment %}", "{% endcomment %}"],
};

export const isLineComment = (style: CommentStyle): boolean => COMMENTS[style][1] === undefined;

export function marker(style: CommentStyle, words: string): string {
  const [open, close] = COMMENTS[style];
  return [open, MARKER + words, close].filter(Boolean).join(" ");
}

export interface Marker extends Span {
  verb: "start" | "end" | "replaced";
  argument: string;
}

// Formatters respace comments, wrap them and join them to their neighbours, so no layout is assumed.
const OPENER = String.raw`<!--|\{\s*/\*|\{#-?|<%\s*/\*|\{\{!(?:--)?|\{%-?\s*comment\s*-?%\}`;
const CLOSER = String.raw`-->|\*/\s*\}|-?#\}|\*/\s*%>|(?:--)?\}\}|\{%-?\s*endcomment\s*-?%\}`;
const VERB = `${MARKER}(start|end|replaced)`;
const MARKERS = new RegExp(
  String.raw`(?:${OPENER})\s*${VERB}\s+([^<>{}*]*?)\s*(?:${CLOSER})|(?://-?|#)[ \t]*${VERB}[ \t]+([^\r\n]*\S)`,
  "g",
);

export function findMarkers(text: string): Marker[] {
  if (!text.includes(MARKER)) return [];
  return [...text.matchAll(MARKERS)].map((match) => ({
    start: match.index,
    end: match.index + match[0].length,
    verb: (match[1] ?? match[3]) as Marker["verb"],
    argument: match[2] ?? match[4] ?? "",
  }));
}

export interface Block extends Span {
  id: string;
  /** Between the markers. With only one marker left, the rest of the file on that side. */
  body: Span;
  /** Two, unless one was deleted or an import sorter moved it. */
  markers: Span[];
}

export function findBlocks(text: string): Block[] {
  const markers = findMarkers(text).filter(({ verb }) => verb !== "replaced");
  const blocks: Block[] = [];
  for (let first = markers.shift(); first; first = markers.shift()) {
    const { verb, argument: id, start, end } = first;
    const last = markers[0];
    if (verb === "start" && last?.verb === "end" && last.argument === id) {
      markers.shift();
      blocks.push({ id, start, end: last.end, body: { start: end, end: last.start }, markers: [first, last] });
    } else {
      const body = verb === "start" ? { start: end, end: text.length } : { start: 0, end: start };
      blocks.push({ id, start, end, body, markers: [first] });
    }
  }
  return blocks;
}

export const isIntact = (block: Block): boolean => block.markers.length === 2;
