import { insertBlock } from "../../edits/blocks.ts";
import type { CommentStyle } from "../../edits/types.ts";

export const IGNORE_BLOCK = "ignore";

/** An edited config. `swap` is the text that we replaced and what we put there, where markers alone cannot undo it. */
export interface Edited {
  text: string;
  swap?: [was: string, now: string];
}

/** One entry in a config file of the user's, which makes a tool pass over the pwa folder. */
export interface IgnoreEntry {
  tool: string;
  path: string;
  /** The pwa folder, as that file has to name it. */
  pattern: string;
  /** What to do by hand, if `add` finds no safe place. */
  remedy: string;
  /** Matches the lists that matter, in a file that may name the folder for other reasons. */
  lists?: RegExp;
  /** The text is empty if the file has to be made. */
  add(text: string): Promise<Edited | undefined> | Edited | undefined;
}

export const withBlock = (
  text: string,
  at: number,
  comment: CommentStyle,
  indent: string,
  lines: string[],
): Edited => ({
  text: insertBlock(text, { id: IGNORE_BLOCK, at, comment, indent, lines }).text + (text === "" ? "\n" : ""),
});

export const swapped = (text: string, start: number, end: number, now: string): Edited => ({
  text: text.slice(0, start) + now + text.slice(end),
  swap: [text.slice(start, end), now],
});
