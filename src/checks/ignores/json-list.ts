import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { type Edited, swapped } from "./entry.ts";

/** The smallest run of whole lines that differs. */
function difference(before: string, after: string): Edited {
  const [old, next] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  const head = old.findIndex((line, index) => line !== next[index]);
  let tail = 0;
  while (head + tail < Math.min(old.length, next.length) && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
  const middle = (lines: string[]): string => lines.slice(head, lines.length - tail).join("");
  return { text: after, swap: [middle(old), middle(next)] };
}

/**
 * Puts a pattern first in the list at `path`. A list that has to be made starts as `defaults`, which it replaces.
 * `layOut` is applied only to a file that already follows it.
 */
export function addToJsonList(
  text: string,
  list: { path: string[]; pattern: string; defaults?: string[] },
  layOut: (json: string) => string,
): Edited | undefined {
  const { path, pattern, defaults = [] } = list;
  const tree = parseTree(text, [], { allowTrailingComma: true });
  if (!tree) return undefined;
  const missing = path.findIndex((_, index) => !findNodeAtLocation(tree, path.slice(0, index + 1)));
  const node = findNodeAtLocation(tree, missing < 0 ? path : path.slice(0, missing));
  if (node?.type !== (missing < 0 ? "array" : "object")) return undefined;
  const items = `[${[...defaults, pattern].map((item) => JSON.stringify(item)).join(", ")}]`;
  const members = path.slice(missing).reduceRight((value, key) => `{ "${key}": ${value} }`, items);
  const added = missing < 0 ? JSON.stringify(pattern) : members.slice(2, -2);
  const open = node.offset + 1;
  const gap = /^\s*/.exec(text.slice(open))?.[0] ?? "";
  const edited = swapped(text, open, open, node.children?.length ? `${gap}${added},${gap ? "" : " "}` : added);
  return layOut(text) === text ? difference(text, layOut(edited.text)) : edited;
}
