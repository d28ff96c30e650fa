import { findNodeAtLocation, type Node, stripComments } from "jsonc-parser";
import { decodeText, encodeText } from "../files/encoding.ts";
import { parseJsonc } from "./jsonc.ts";
import { CONFIG_FILE } from "./paths.ts";

/** A value for one key of the config. */
export interface Setting {
  /** A number is a place in a list. The one past its end adds an item. */
  path: (string | number)[];
  value: unknown;
}

const toAscii = (json: string): string =>
  json.replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** JSON on one line, spaced as people write it. */
export function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}: ${inline(member)}`);
  return members.length > 0 ? `{ ${members.join(", ")} }` : "{}";
}

/** `spread` is the member over several lines, for an object that is written that way. */
function addMember(text: string, object: Node, member: string, spread = member): string {
  const last = object.children?.at(-1);
  const open = object.offset + 1;
  const close = object.offset + object.length - 1;
  if (!last) return `${text.slice(0, open)} ${member} ${text.slice(open)}`;
  const end = last.offset + last.length;
  const [, eol, indent] = text.slice(open, last.offset).match(/(\r\n|\r|\n)([ \t]*)$/) ?? [];
  if (!eol) return `${text.slice(0, end)}, ${member}${text.slice(end)}`;
  // A comment after the last member stays on that member's line.
  const tail = text.slice(end, close).trimEnd();
  const lines = `\n${spread}`.replaceAll("\n", `${eol}${indent}`);
  const added = stripComments(tail).includes(",") ? `${tail}${lines},` : `,${tail}${lines}`;
  return text.slice(0, end) + added + text.slice(end + tail.length);
}

function setValue(text: string, { path, value }: Setting, encode: (json: string) => string): string {
  const { tree } = parseJsonc(text, CONFIG_FILE);
  const node = findNodeAtLocation(tree, path);
  if (node) return text.slice(0, node.offset) + encode(inline(value)) + text.slice(node.offset + node.length);
  const key = path.at(-1) ?? "";
  const parent = findNodeAtLocation(tree, path.slice(0, -1));
  if (parent?.type === "object" || parent?.type === "array") {
    const name = parent.type === "object" ? `${JSON.stringify(key)}: ` : "";
    const spread = Array.isArray(value) ? formatConfig(value) : inline(value);
    return addMember(text, parent, encode(name + inline(value)), encode(name + spread));
  }
  return setValue(text, { path: path.slice(0, -1), value: { [key]: value } }, encode);
}

/** Splices the settings in. Comments, spacing, line ends and encoding stay as they are. */
export function editConfig(bytes: Buffer, settings: Setting[]): Buffer {
  const decoded = decodeText(bytes);
  const encode = decoded.encoding === "windows-1252" ? toAscii : (json: string): string => json;
  const text = settings.reduce((edited, setting) => setValue(edited, setting, encode), decoded.text);
  return encodeText({ ...decoded, text });
}

/** The text of a new config: a member to a line, with short lists and their items kept on one. */
export function formatConfig(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return inline(value);
  const list = Array.isArray(value);
  if (Object.keys(value).length === 0 || ((list || indent.length > 2) && inline(value).length <= 60)) {
    return inline(value);
  }
  const inner = `${indent}  `;
  const lines = Object.entries(value).map(
    ([key, member]) => inner + (list ? "" : `${JSON.stringify(key)}: `) + formatConfig(member, inner),
  );
  return `${list ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${list ? "]" : "}"}`;
}
