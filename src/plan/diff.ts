import { structuredPatch } from "diff";
import { decodeText } from "../files/encoding.ts";
import type { Change } from "./types.ts";

const MAX_EDITS = 2000;

function textOf(bytes: Buffer | undefined): string | undefined {
  const text = bytes ? decodeText(bytes).text : "";
  return text.includes("\0") ? undefined : text.replaceAll("\r\n", "\n");
}

/** The hunks of a unified diff, or one line that says why there are none. */
export function diffLines({ path, before, after }: Change): string[] {
  const [old, next] = [textOf(before), textOf(after)];
  const sizes = `${before?.length ?? 0} to ${after?.length ?? 0} bytes`;
  if (old === undefined || next === undefined) return [`Binary file, ${sizes}`];
  const patch = structuredPatch(path, path, old, next, "", "", { context: 2, maxEditLength: MAX_EDITS });
  if (!patch) return [`Too many changes to show, ${sizes}`];
  return patch.hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]);
}
