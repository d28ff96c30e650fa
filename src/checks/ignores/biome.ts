import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { layOutJson } from "../json-layout.ts";
import type { Style } from "../style.ts";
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

/** Biome 1 reads no config in a subfolder, so the folder goes first in `files.ignore`. */
export function ignoreInBiome(text: string, pattern: string, style: Style | undefined): Edited | undefined {
  const tree = parseTree(text, [], { allowTrailingComma: true });
  const item = JSON.stringify(pattern);
  const ways = [
    { path: ["files", "ignore"], type: "array", added: item },
    { path: ["files"], type: "object", added: `"ignore": [${item}]` },
    { path: [], type: "object", added: `"files": { "ignore": [${item}] }` },
  ];
  const way = ways.find(({ path }) => tree && findNodeAtLocation(tree, path));
  const node = tree && way && findNodeAtLocation(tree, way.path);
  if (!way || node?.type !== way.type) return undefined;
  const open = node.offset + 1;
  const gap = /^\s*/.exec(text.slice(open))?.[0] ?? "";
  const added = node.children?.length ? `${gap}${way.added},${gap ? "" : " "}` : way.added;
  const edited = swapped(text, open, open, added);
  return layOutJson(text, style) === text ? difference(text, layOutJson(edited.text, style)) : edited;
}
