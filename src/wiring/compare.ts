import { styleFor } from "../checks/style.ts";
import type { Tools } from "../checks/tools.ts";
import type { Config } from "../config/types.ts";
import { lineBreak } from "../edits/lines.ts";
import type { EditRecord } from "../edits/record.ts";
import type { HeadTag } from "../edits/types.ts";
import { isServerCode } from "../layouts/embedded.ts";
import type { ExistingTags, TagItem } from "../layouts/existing.ts";
import type { Template } from "../layouts/syntax/index.ts";
import { usesReactNames } from "../layouts/syntax/jsx.ts";
import { attribute, purposeOf } from "../layouts/tags.ts";
import type { Draft } from "./draft.ts";
import { type Line, lineFor } from "./head-block.ts";

export interface Job {
  draft: Draft;
  config: Config;
  tags: HeadTag[];
  tools: Tools;
  /** Files that have a record but are neither the entry nor a layout. */
  dropped: string[];
  recordFor(path: string): EditRecord;
}

/** What a layout's pages lack, and the manifest links that have to make way for ours. */
export function compare(job: Job, layout: Template, existing: ExistingTags): { lines: Line[]; rivals: TagItem[] } {
  const isJsx = layout.syntax === "jsx";
  const formatter = isJsx || layout.path.endsWith(".html") ? styleFor(job.tools, layout.path) : undefined;
  const hasEmptyTags = /<(?:meta|link)\b/i.test(layout.text);
  const selfClosing = isJsx || (hasEmptyTags ? /<(?:meta|link)\b[^>]*\/>/i.test(layout.text) : formatter !== undefined);
  const indent = /^([ \t]*)<(?:meta|link|title)\b/im.exec(layout.text)?.[1] ?? "";
  const style = {
    syntax: layout.syntax,
    selfClosing,
    // Prettier closes every empty tag, so a page that does not is one that it leaves alone.
    wrap: formatter && selfClosing ? { formatter, indent, eol: lineBreak(layout.text, 0) } : undefined,
    nonce: existing.nonceFor(layout),
    inCode: isServerCode(layout.path),
    reactNames: isJsx && usesReactNames(layout.text),
  };
  const all = job.tags.map((tag) => lineFor(tag, style));
  const everyPageHas = ({ tag }: Line, key: string): boolean =>
    existing.inEveryPage(
      ({ token }) => purposeOf(token) === purposeOf(tag) && attribute(token, key) === attribute(tag, key),
    );
  const byHand = existing.inEveryPage(({ token }) => purposeOf(token) === "register");
  const lines = all.filter((line) => {
    const purpose = purposeOf(line.tag);
    if (purpose === "register") return !byHand;
    if (purpose === "manifest") return !((byHand || !job.config.app.wire) && everyPageHas(line, "href"));
    return existing.having(purpose).length === 0;
  });
  return { lines, rivals: lines.some(({ tag }) => purposeOf(tag) === "manifest") ? existing.having("manifest") : [] };
}
