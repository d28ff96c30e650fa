import type { Tools } from "../checks/tools.ts";
import type { Config } from "../config/types.ts";
import { insertBlock } from "../edits/blocks.ts";
import { findBlocks } from "../edits/markers.ts";
import type { BlockRecord, EditRecord } from "../edits/record.ts";
import type { Splice } from "../edits/types.ts";
import { UserError } from "../errors.ts";
import { MAX_SOURCE_BYTES } from "../files/limits.ts";
import { withoutComments } from "../files/source-text.ts";
import { frameworks } from "../frameworks/index.ts";
import type { ModuleStyle } from "../languages/types.ts";
import type { Draft } from "./draft.ts";
import { codeDigest, OUR_CALL, OUR_IMPORT, OUR_SETTING } from "./parts.ts";
import { blockParts, withoutBlocks } from "./unwire.ts";

export interface EntryInput {
  root: string;
  config: Config;
  module: ModuleStyle | undefined;
  tools: Tools;
}

export const NOT_EDITED = '"app.wire" is false, so your files are not edited.';

export function unreadable(path: string, key: string): UserError {
  return new UserError(`This file is missing, unreadable or over ${MAX_SOURCE_BYTES / 1024 / 1024} MB.`, {
    where: path,
    remedy: `If it has moved, correct "${key}" in pwa.config.json.`,
  });
}

/** By us or by hand, under our name for the module or another. */
function isWired(code: string): boolean {
  const alias = /\b(?:pwa(?:_blueprint)?|PwaMiddleware)\s*(?:\bas\b|:)\s*(\w+)/.exec(code)?.[1];
  const aliasCall = new RegExp(
    String.raw`\.(?:use|register\w*|add_middleware)\(\s*(?:require\(["'][./]+pwa\b|${alias ?? "pwa"}\b)|\b${alias ?? "pwa"}\(`,
  );
  return OUR_SETTING.test(code) || (OUR_IMPORT.test(code) && (OUR_CALL.test(code) || aliasCall.test(code)));
}

/** A block's record is kept as it is. One that was lost is made again from the lines that look like ours. */
function recordsOf(text: string, record: EditRecord): BlockRecord[] {
  const ids = new Map(findBlocks(text).map((block) => [block.id, block]));
  return [...ids].map(([id, block]) => {
    const ours = blockParts(text, block, record).filter(({ origin }) => origin === "written");
    return record.blocks?.find((each) => each.id === id) ?? { id, wrote: ours.map((part) => part.digest).join(" ") };
  });
}

export function applySplices(original: string, splices: Splice[]): { text: string; blocks: BlockRecord[] } {
  let text = original;
  const blocks: BlockRecord[] = [];
  for (const splice of splices.toSorted((a, b) => a.at - b.at).reverse()) {
    const inserted = insertBlock(text, splice);
    text = inserted.text;
    blocks.unshift({
      id: splice.id,
      wrote: splice.lines.filter(Boolean).map(codeDigest).join(" "),
      ...(inserted.split ? { split: inserted.split } : {}),
    });
  }
  return { text, blocks };
}

export async function wireEntry(draft: Draft, input: EntryInput, record: EditRecord): Promise<void> {
  const { root, config, module, tools } = input;
  const { entry: path, framework, wire } = config.app;
  const text = draft.read(path);
  if (text === undefined) throw unreadable(path, "app.entry");
  const keep = (): void => void draft.records.push({ path, blocks: recordsOf(text, record) });
  if (isWired(withoutComments(path, text))) return keep();

  // If half of our lines were deleted, the other half makes way for a whole set.
  const clean = withoutBlocks(text, record).text;
  const result = await frameworks[framework].wire(clean, { root, entry: path, module });
  if ("splices" in result && wire) {
    const { inHouseStyle } = await import("./house-style.ts");
    const wired = applySplices(clean, inHouseStyle(result.splices, clean, path, tools));
    draft.write(path, wired.text);
    draft.records.push({ path, blocks: wired.blocks });
    return;
  }
  keep();
  if ("reason" in result) draft.manual.push({ path, ...result });
  else {
    const lines = result.splices.toSorted((a, b) => a.at - b.at).flatMap((splice) => splice.lines);
    const place = result.place ?? "the import with the others, and the rest straight after the app is made";
    draft.manual.push({ path, reason: NOT_EDITED, place, lines });
  }
}
