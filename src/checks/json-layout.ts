import { type Node, type ParseError, parseTree } from "jsonc-parser";
import { indentOf, type Style, widthOf } from "./style.ts";

/** Lays JSON out as Prettier and Biome do. Text with comments, or with no style to follow, is returned as it is. */
export function layOutJson(text: string, style: Style | undefined): string {
  const errors: ParseError[] = [];
  const tree = style && parseTree(text, errors, { disallowComments: true });
  if (!style || !tree || errors.length > 0) return text;
  const eol = style.endOfLine === "crlf" || text.includes("\r\n") ? "\r\n" : "\n";
  const space = style.bracketSpacing ? " " : "";

  /** Undefined for what stays on several lines however short it is. */
  const oneLine = (node: Node): string | undefined => {
    const { type, offset, length, children } = node;
    if (!children) return text.slice(offset, offset + length);
    const parts = children.map(oneLine);
    if (parts.includes(undefined)) return undefined;
    if (type === "property") return parts.join(": ");
    const [first] = children;
    if (!first) return type === "array" ? "[]" : "{}";
    if (type === "object") {
      return text.slice(offset, first.offset).includes("\n") ? undefined : `{${space}${parts.join(", ")}${space}}`;
    }
    const isTable = children.every((child) => child.type === first.type && (child.children?.length ?? 0) > 1);
    return isTable && children.length > 1 ? undefined : `[${parts.join(", ")}]`;
  };

  const lines = (node: Node, indent: string, key: string, comma: string): string[] => {
    const { type, children = [] } = node;
    const [name, value] = children;
    if (type === "property" && name && value) return lines(value, indent, `${oneLine(name)}: `, comma);
    const short = oneLine(node);
    const line = `${indent}${key}${short}${comma}`;
    if (short && (children.length === 0 || widthOf(line, style) <= style.printWidth)) return [line];
    const [open, close] = type === "array" ? "[]" : "{}";
    const inner = children.flatMap((child) =>
      lines(child, indent + indentOf(style), "", child === children.at(-1) ? "" : ","),
    );
    return [indent + key + open, ...inner, indent + close + comma];
  };
  return lines(tree, "", "", "").join(eol) + eol;
}
