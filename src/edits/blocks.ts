import { digest } from "./digest.ts";
import { cut, endsLine, lineBreak, lineEnd, lineStart, nextLine, replaceSpan, type Span, startsLine } from "./lines.ts";
import { type Block, isIntact, isLineComment, marker } from "./markers.ts";
import type { Splice } from "./types.ts";

export interface Inserted {
  text: string;
  /** Set if a line of code had to be broken in two: its digest, which `removeBlock` needs to join it again. */
  split?: string;
}

/** Adds a marked block and changes no other character. For several, go from the last offset to the first. */
export function insertBlock(text: string, { id, at, comment, indent, lines, setApart }: Splice): Inserted {
  const eol = lineBreak(text, at);
  const all = [marker(comment, `start ${id}`), ...lines, marker(comment, `end ${id}`)];
  const block = all.map((line) => (line ? indent + line : "")).join(eol);
  const put = (offset: number, added: string): string => replaceSpan(text, { start: offset, end: offset }, added);

  if (text === "") return { text: block };
  if (startsLine(text, at)) return { text: put(lineStart(text, at), (setApart ? eol : "") + block + eol) };
  if (endsLine(text, at)) {
    const unterminated = lineEnd(text, at) === text.length;
    return { text: put(nextLine(text, at), unterminated ? eol + block : block + eol) };
  }
  if (!isLineComment(comment)) return { text: put(at, block.trimStart()) };
  return { text: put(at, eol + block + eol), split: digest(text.slice(lineStart(text, at), lineEnd(text, at))) };
}

/** The inverse of `insertBlock`. For several, go from the first to the last. */
export function removeBlock(text: string, block: Block, split?: string): string {
  const first = lineStart(text, block.start);
  if (split !== undefined && first > 0) {
    const gap = { start: lineEnd(text, first - 1), end: nextLine(text, block.end) };
    const joined = replaceSpan(text, gap, "");
    // Halves that were edited since may no longer be valid on one line.
    if (digest(joined.slice(lineStart(joined, gap.start), lineEnd(joined, gap.start))) === split) return joined;
  }
  const lastLine = block.body.start + text.slice(block.body.start, block.body.end).trimEnd().length;
  const [above] = paddingOf(text, block, lastLine).filter(({ start }) => start < block.start);
  return cut(text, { start: above?.start ?? block.start, end: block.end });
}

/** The blank lines that came with an import that ends at `end`: one after it, and perhaps one above its block. */
export function paddingOf(text: string, block: Block, end: number): Span[] {
  const [first, below] = [lineStart(text, block.start), nextLine(text, end)];
  if (block.id !== "import" || !isIntact(block) || below >= block.body.end || !endsLine(text, below)) return [];
  const lines = first > 0 ? [lineStart(text, first - 1), below] : [below];
  return lines.filter((start) => endsLine(text, start)).map((start) => ({ start, end: start }));
}
