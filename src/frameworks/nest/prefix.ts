import type { Node } from "@babel/types";
import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { mountUrl, UNKNOWN } from "../folders.ts";
import { evaluate } from "../javascript/evaluate.ts";
import { callsOf, propertyOf, readScript, type Script, valueOfNode } from "../javascript/syntax.ts";

export interface GlobalPrefix {
  path: string;
  /** The routes that stay outside it. */
  excluded: string[];
}

/** Nest takes a path, an object with a `path`, or a list of either. */
export function pathsIn(script: Script, files: FileReader, node: Node | null | undefined): string[] {
  if (!node) return [""];
  const value = valueOfNode(script, node);
  if (value.type === "ArrayExpression") return value.elements.flatMap((item) => pathsIn(script, files, item));
  if (value.type === "ObjectExpression") return pathsIn(script, files, propertyOf(script, value, "path"));
  return [evaluate(script, files, node)];
}

export function globalPrefix(sources: Source[], files: FileReader): GlobalPrefix {
  const source = sources.find(({ code }) => code.includes(".setGlobalPrefix("));
  if (!source) return { path: "/", excluded: [] };
  const script = readScript(files, source.path);
  const [path, options] = (script && callsOf(script, "setGlobalPrefix")[0]?.arguments) ?? [];
  if (!script || !path) return { path: UNKNOWN, excluded: [] };
  const exclude = options && propertyOf(script, options, "exclude");
  return {
    path: mountUrl(evaluate(script, files, path)),
    excluded: exclude ? pathsIn(script, files, exclude).map((each) => mountUrl(each)) : [],
  };
}
