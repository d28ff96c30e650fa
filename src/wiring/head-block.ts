import { insertBlock } from "../edits/blocks.ts";
import { cutAll, endsLine, indentAt, lineBreak, replaceSpan } from "../edits/lines.ts";
import { type Block, findBlocks, isIntact } from "../edits/markers.ts";
import type { BlockRecord, EditRecord } from "../edits/record.ts";
import type { HeadTag } from "../edits/types.ts";
import type { Site } from "../layouts/site.ts";
import { scan, type Template } from "../layouts/syntax/index.ts";
import type { TagToken } from "../layouts/syntax/tokens.ts";
import type { Draft } from "./draft.ts";
import { type Part, remainder, tagDigest } from "./parts.ts";
import { printTag, type TagStyle } from "./print.ts";
import { blockParts } from "./unwire.ts";

/** A tag that we want in a layout, in the layout's language. */
export interface Line {
  source: string;
  tag: TagToken;
  digest: string;
}

export function lineFor(tag: HeadTag, style: TagStyle): Line {
  const source = printTag(tag, style);
  const token = scan(source, style.syntax)[0] as TagToken;
  return { source, tag: token, digest: tagDigest(token) };
}

export const blockRecord = (id: string, lines: Line[]): BlockRecord => ({
  id,
  wrote: lines.map(({ digest }) => digest).join(" "),
});

export function addHeadBlock(layout: Template, site: Site, lines: Line[]): { text: string; id: string } {
  const tags = lines.map(({ source }) => source);
  const id = site.block ? `head-${site.block}` : "head";
  const all = site.block ? [`{% block ${site.block} %}`, "{{ super() }}", ...tags, "{% endblock %}"] : tags;
  return { text: insertBlock(layout.text, { ...site, id, lines: all }).text, id };
}

/** The file's block, if there is exactly one and both of its markers are there. */
export function soleBlock(text: string): Block | undefined {
  const [block, ...others] = findBlocks(text);
  return block && isIntact(block) && others.length === 0 ? block : undefined;
}

const nonceOf = (tag: TagToken | undefined): string => tag?.attributes.nonce?.value.replace(/\s/g, "") ?? "";

/** A nonce that the user gave our script is left, unless the template shows a better one. */
const satisfies = (part: Part, line: Line): boolean =>
  part.digest === line.digest && (nonceOf(line.tag) === "" || nonceOf(line.tag) === nonceOf(part.tag));

export interface Refreshed {
  text: string;
  missing: Line[];
  /** Tags of ours that the user had changed, and that have been put right. */
  overwritten: string[];
}

/** Brings a block up to date where it stands. Tags that are right keep their formatting, and the user's stay put. */
export function refreshHeadBlock(text: string, block: Block, record: EditRecord, lines: Line[]): Refreshed {
  const parts = blockParts(text, block, record);
  const ours = parts.filter(({ tag, origin }) => tag && origin !== "theirs");
  const matches = lines.map((line) => ours.find((part) => satisfies(part, line)));
  const stale = ours.filter((part) => !matches.includes(part));
  const missing = lines.filter((_, index) => !matches[index]);
  const source = ({ start, end }: Part): string => text.slice(start, end);
  const overwritten = stale.filter(({ origin }) => origin === "edited").map(source);
  if (stale.length === 0 && missing.length === 0) return { text, missing, overwritten };

  const eol = lineBreak(text, block.start);
  const separator = eol + indentAt(text, ours[0]?.start ?? block.body.end);
  const [first] = ours;
  const last = ours.at(-1);
  if (first && last && remainder(text, { ...block, body: { start: first.start, end: last.end } }, ours) === "") {
    const sources = lines.map((line, index) => (matches[index] ? source(matches[index]) : line.source));
    return {
      text: replaceSpan(text, { start: first.start, end: last.end }, sources.join(separator)),
      missing,
      overwritten,
    };
  }
  // The user's lines are among ours, perhaps as a condition round some, so new tags go first, outside of any.
  const at = parts.find(({ digest }) => digest === "super")?.end ?? block.body.start;
  const added = missing.map((line) => separator + line.source).join("");
  const trimmed = cutAll(text, stale);
  return {
    text: replaceSpan(trimmed, { start: at, end: at }, added + (added && !endsLine(text, at) ? separator : "")),
    missing,
    overwritten,
  };
}

export function warnOfOverwritten(draft: Draft, path: string, { overwritten }: Refreshed): void {
  for (const tag of overwritten) {
    const message = `A tag of ours that you had changed was put back: ${tag.replace(/\s+/g, " ")}`;
    draft.warn({ message, where: path, remedy: "To keep your version, move it out of the pwa-scaffold block." });
  }
}
