import { paddingOf, removeBlock } from "../edits/blocks.ts";
import { cutAll, type Span } from "../edits/lines.ts";
import { type Block, findBlocks, isIntact } from "../edits/markers.ts";
import type { EditRecord } from "../edits/record.ts";
import { restoreSetAside } from "../edits/replaced.ts";
import { dialectOf } from "../layouts/syntax/dialect.ts";
import type { Draft } from "./draft.ts";
import { isCode, isPageBlock, OUR_IMPORT, OUR_SETTING, type Part, partsOf, remainder } from "./parts.ts";

export interface Unwired {
  text: string;
  /** The first line of each stretch that the user put inside a block. It stays in the file. */
  kept: string[];
  /** Lines of ours that the user had changed. They would break without our files, so they go. */
  dropped: string[];
}

export function blockParts(text: string, block: Block, { path, blocks }: EditRecord): Part[] {
  const inCode = isPageBlock(block) ? "html" : "code";
  const syntax = isCode(path) ? inCode : dialectOf(path, text, block.id.includes("-") ? "Jinja" : undefined).syntax;
  return partsOf(text, block, syntax, blocks?.find(({ id }) => id === block.id)?.wrote);
}

/** Takes our blocks out of a file's text, and nothing else. */
export function withoutBlocks(original: string, record: EditRecord, which?: (block: Block) => boolean): Unwired {
  const next = (text: string): Block | undefined => findBlocks(text).find((block) => which?.(block) ?? true);
  const result: Unwired = { text: original, kept: [], dropped: [] };
  for (let block = next(original); block; block = next(result.text)) {
    const { text } = result;
    const parts = blockParts(text, block, record).filter(({ origin }) => origin !== "theirs");
    const source = ({ start, end }: Span): string => text.slice(start, end);
    result.dropped.push(...parts.filter(({ origin }) => origin === "edited").map(source));
    const theirs = isIntact(block) ? remainder(text, block, parts) : "";
    if (theirs) result.kept.push(theirs.split(/[\r\n]/)[0] ?? "");
    if (isIntact(block) && !theirs) {
      const { id } = block;
      result.text = removeBlock(text, block, record.blocks?.find((each) => each.id === id)?.split);
    } else {
      // The user's tags may depend on a Jinja block that we added.
      const removable = parts.filter(({ tag }) => tag !== undefined || isCode(record.path));
      const last = removable.at(-1);
      const padding = last ? paddingOf(text, block, last.end) : [];
      result.text = cutAll(text, [...block.markers, ...removable, ...padding]);
    }
  }
  return result;
}

/** Gives a file back as it would be had we never edited it. */
export function unwire(draft: Draft, record: EditRecord): void {
  const { path } = record;
  const before = draft.read(path);
  if (before === undefined) return;
  const { text, kept, dropped } = withoutBlocks(before, record);
  draft.write(path, restoreSetAside(text));
  for (const line of kept) {
    draft.warn({ message: "Your own lines inside a pwa-scaffold block were kept.", where: draft.locate(path, line) });
  }
  for (const line of dropped) {
    draft.warn({
      message: `A line of ours that you had changed was removed: ${line.replace(/\s+/g, " ")}`,
      where: path,
    });
  }
  const left =
    (isCode(path) && (OUR_IMPORT.exec(text) ?? OUR_SETTING.exec(text))) || /\bpwa\/(?:register\.js|icons\/)/.exec(text);
  if (left) {
    draft.warn({
      message: "This file refers to pwa-scaffold's files outside a marked block, and that was left alone.",
      where: draft.locate(path, left[0]),
      remedy: "Delete the lines that you added by hand.",
    });
  }
}
