import { type Edited, IGNORE_BLOCK, type IgnoreEntry } from "../checks/ignores/entry.ts";
import type { IgnoreRecord } from "../config/lock.ts";
import { removeBlock } from "../edits/blocks.ts";
import { cutAll, lineBreak, replaceSpan } from "../edits/lines.ts";
import { findBlocks, isIntact } from "../edits/markers.ts";
import type { Problem } from "../errors.ts";
import { readProjectFile } from "../files/disk.ts";
import { decodeText, encodeText } from "../files/encoding.ts";
import { escapeRegExp } from "../files/source-text.ts";
import type { Change } from "./types.ts";

export interface Ignores {
  changes: Change[];
  records: IgnoreRecord[];
  warnings: Problem[];
}

const SECTION = /^\[(?:tool\.coverage\.|coverage:)?run\]$/;

function withoutEntry(text: string, { pattern, swap }: IgnoreRecord): string {
  const [was, now] = swap?.map((part) => part.replaceAll("\n", lineBreak(text, 0))) ?? [];
  if (now && text.includes(now)) return text.replace(now, () => was ?? "");
  const block = findBlocks(text).find(({ id }) => id === IGNORE_BLOCK);
  if (!block || !isIntact(block)) return text;
  const lines = text.slice(block.body.start, block.body.end).split(/\r?\n/);
  const alone = new RegExp(
    String.raw`^[\s{]*(?:[\w.]+\s*[:=]\s*)?[["']*(?:/node_modules/["', ]+)?${escapeRegExp(pattern)}[\]"'\s},]*$`,
  );
  // A block that holds anything of the user's loses only its markers.
  if (!lines.every((line) => SECTION.test(line) || alone.test(line) || !line.trim()))
    return cutAll(text, block.markers);
  // Settings that the user added below a section of ours still need its name.
  const section = lines.find((line) => SECTION.test(line));
  const inUse = section && /^\s*\w/.test(text.slice(block.end).replace(/#.*/g, ""));
  return inUse ? replaceSpan(text, block, section) : removeBlock(text, block);
}

function toRecord({ path, pattern }: IgnoreEntry, { swap }: Edited, created: boolean): IgnoreRecord {
  const portable = swap?.map((part) => part.replaceAll("\r\n", "\n"));
  return { path, pattern, ...(created ? { created } : {}), ...(portable ? { swap: portable } : {}) };
}

/** Whether the user has listed the folder already, in any of the ways that the tools allow. */
function isListed(text: string, { pattern, lists }: IgnoreEntry): boolean {
  const relevant = lists ? (text.match(lists) ?? []).join("\n") : text;
  const folder = escapeRegExp(pattern.replace(/^(?:[.*]?\/)|\/\**$/g, ""));
  return new RegExp(String.raw`(?:^|[\s"',=]|\*/|\./|^/)${folder}(?:/[*/]*)?(?:$|["',\s])`, "m").test(
    relevant.replace(/^\s*(?:#|\/\/).*/gm, ""),
  );
}

/**
 * Adds the wanted entries and takes out those that no longer are. Each is added once, so the user may delete it.
 * Without `mayEdit`, the user is told what to add.
 */
export async function planIgnores(
  root: string,
  wanted: IgnoreEntry[],
  previous: IgnoreRecord[],
  mayEdit: boolean,
): Promise<Ignores> {
  const result: Ignores = { changes: [], records: [], warnings: [] };
  for (const path of new Set([...previous, ...wanted].map((each) => each.path))) {
    const entry = wanted.find((each) => each.path === path);
    const record = previous.find((each) => each.path === path);
    if (record && (record.pattern === entry?.pattern || !mayEdit)) {
      result.records.push(record);
      continue;
    }
    const isInProject = !path.startsWith("../");
    const before = readProjectFile(root, path);
    const decoded = decodeText(before ?? Buffer.alloc(0));
    let text = record ? withoutEntry(decoded.text, record) : decoded.text;
    const created = !before || (record?.created === true && text.trim() === "");
    if (record && !entry && text.includes(record.pattern)) {
      const message = `The entry for ${record.pattern} has been changed, so it was left.`;
      result.warnings.push({ message, where: path, remedy: "Delete it yourself." });
    }
    if (entry && findBlocks(text).some(({ id }) => id === IGNORE_BLOCK) && text.includes(entry.pattern)) {
      // The lock file was lost. A file that holds nothing else is taken to be ours.
      const found = { path, pattern: entry.pattern };
      if (isInProject) result.records.push(toRecord(entry, { text }, withoutEntry(text, found).trim() === ""));
    } else if (entry && !isListed(text, entry)) {
      const edited = mayEdit && isInProject ? await entry.add(text) : undefined;
      if (edited) result.records.push(toRecord(entry, edited, created));
      else
        result.warnings.push({
          message: `${entry.tool} will check the generated files.`,
          where: path,
          remedy: entry.remedy,
        });
      text = edited?.text ?? text;
    }
    if (text === decoded.text) continue;
    const after = created && text.trim() === "" ? undefined : encodeText({ ...decoded, text });
    result.changes.push({
      path,
      kind: "edit",
      status: !after ? "remove" : before ? "update" : "create",
      before,
      after,
    });
  }
  return result;
}
