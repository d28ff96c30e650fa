import { posix } from "node:path";
import { pwaDir } from "../../config/paths.ts";
import { indentAt, lineNumber, nextLineAfter, startsLine } from "../../edits/lines.ts";
import type { Splice, WireResult } from "../../edits/types.ts";
import { indexFiles } from "../../files/list.ts";
import { withoutComments } from "../../files/source-text.ts";
import type { FileIndex, FileReader } from "../../files/types.ts";
import { readModule } from "../python/definitions.ts";
import {
  assignedValue,
  childrenOf,
  itemsOf,
  type PyModule,
  type PyNode,
  parseModule,
  targetsOf,
  textOf,
} from "../python/syntax.ts";
import { afterStatement } from "../python/wire.ts";
import type { Finding, WireContext } from "../types.ts";
import { importRoot, settingsFamily } from "./modules.ts";

const PLACE = "first in MIDDLEWARE";
/** `insert(1, …)` and `[:1]` mean the gap before an item; `pop(1)` and `[1]` mean the item. */
const POSITION = /\bMIDDLEWARE(?:\.insert\(\s*(\d+)|\[\s*(?:\d*:)?(\d+)(?=:|(?<=:\d+)\])|(?:\.pop\(|\[)\s*(\d+))/g;

/** Those that set the list afresh. There are several in the arms of an `if`, or in classes of settings. */
const freshLists = (module: PyModule): PyNode[] =>
  module.assignments.filter(
    (node) =>
      targetsOf(module, node).includes("MIDDLEWARE") &&
      !/\bMIDDLEWARE\b/.test(withoutComments(module.path, textOf(module, childrenOf(node).at(-1) ?? node))),
  );

function errorIn(module: PyModule, lists: PyNode[]): number | undefined {
  const within = (line: number, { from, to }: PyNode): boolean =>
    line >= lineNumber(module.text, from) && line <= lineNumber(module.text, to);
  return module.errorLines.find((line) => lists.length === 0 || lists.some((list) => within(line, list)));
}

export function examineSettings(path: string, files: FileReader): Finding {
  if (!files.read(path)?.includes("MIDDLEWARE")) return { kind: "none" };
  const module = readModule(files, path);
  const lists = freshLists(module);
  const line = errorIn(module, lists);
  return line ? { kind: "broken", line, detail: "Invalid syntax" } : { kind: lists.length > 0 ? "app" : "none" };
}

/** How many items must stay ahead of ours, so that settings which count positions in the list keep their meaning. */
function countedItems(files: FileIndex, entry: string): number {
  const counts = settingsFamily(files.paths, entry).flatMap((path) =>
    [...withoutComments(path, files.read(path) ?? "").matchAll(POSITION)].map(([, inserted, sliced, item]) =>
      item ? Number(item) + 1 : Number(inserted ?? sliced),
    ),
  );
  return Math.max(0, ...counts);
}

/** The list or tuple that a value starts with, through sums and this module's own names. */
function leadingList(module: PyModule, value: PyNode | undefined, depth = 0): PyNode | undefined {
  if (!value || depth > 5) return undefined;
  const [first, second] = childrenOf(value);
  if (value.name === "BinaryExpression") return leadingList(module, first, depth + 1);
  if (value.name === "ParenthesizedExpression") return leadingList(module, second, depth + 1);
  if (value.name === "VariableName")
    return leadingList(module, assignedValue(module, textOf(module, value)), depth + 1);
  return itemsOf(value).length > 0 ? value : undefined;
}

/** The line for a new item at a position in a list that has one item on each line. */
function lineInList({ text }: PyModule, list: PyNode, position: number): Pick<Splice, "at" | "indent"> | undefined {
  const children = childrenOf(list);
  const separators = children.filter(({ name }, index) => index === 0 || name === ",");
  const before = separators[Math.min(position, separators.length - 1)];
  const first = children[1];
  const at = before && nextLineAfter(text, before.to, /[ \t]*(?:#.*)?/y);
  return at && first && startsLine(text, first.from) ? { at, indent: indentAt(text, first.from) } : undefined;
}

export function wireSettings(text: string, { root, entry }: WireContext): WireResult {
  const files = indexFiles(root);
  const module = parseModule(entry, text);
  const lists = freshLists(module);
  const dotted = posix
    .relative(`/${importRoot(files.paths, entry, files)}`, `/${pwaDir({ entry })}`)
    .replaceAll("/", ".");
  const quote = /["']/.exec(withoutComments(entry, text).slice(lists[0]?.from))?.[0] ?? '"';
  const name = `${quote}${dotted}.PwaMiddleware${quote}`;
  const byHand = (reason: string): WireResult => ({ reason, place: PLACE, lines: [`${name},`] });
  const error = errorIn(module, lists);
  if (error) return byHand(`it has a syntax error on line ${error}`);
  if (lists.length === 0) return byHand("it does not set MIDDLEWARE");

  const position = countedItems(files, entry);
  const splices = new Map<number, Splice>();
  for (const assignment of lists) {
    const list = leadingList(module, childrenOf(assignment).at(-1));
    const inList = list && lineInList(module, list, position);
    const place = inList ?? afterStatement(module, assignment);
    if (!place)
      return byHand(`MIDDLEWARE is not set on a line of its own, on line ${lineNumber(text, assignment.from)}`);
    const items =
      position > 0 ? `*MIDDLEWARE[:${position}], ${name}, *MIDDLEWARE[${position}:]` : `${name}, *MIDDLEWARE`;
    const line = inList ? `${name},` : `MIDDLEWARE = ${list?.name === "TupleExpression" ? `(${items})` : `[${items}]`}`;
    const id = splices.get(place.at)?.id ?? (splices.size === 0 ? "middleware" : `middleware-${splices.size + 1}`);
    splices.set(place.at, { id, ...place, comment: "python", lines: [line] });
  }
  return { splices: [...splices.values()], place: PLACE };
}
