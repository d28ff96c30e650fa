import type { FileReader } from "../../files/types.ts";
import { evaluate } from "../python/evaluate.ts";
import { argumentsOf, calleeName, enclosing, type PyModule, type PyNode } from "../python/syntax.ts";

/** The path given to a `Route` or a mount, after those of the `Mount`s that it is written inside. */
export function pathOf(files: FileReader, module: PyModule, call: PyNode): string {
  const given = argumentsOf(module, call);
  const own = given.get("path") ?? given.get(0);
  const outer = enclosing(call, "CallExpression");
  const prefix = outer && calleeName(module, outer) === "Mount" ? pathOf(files, module, outer) : "";
  return prefix + (own ? evaluate(files, module, own) : "");
}
