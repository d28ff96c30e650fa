import { indentAt, lineStart, nextLineAfter } from "../../edits/lines.ts";
import type { Splice, WireResult } from "../../edits/types.ts";
import { fileReader } from "../../files/reader.ts";
import { withoutComments } from "../../files/source-text.ts";
import { chooseApp, freeName, NO_APP, useId } from "../choose.ts";
import type { WireContext } from "../types.ts";
import { importLines } from "./import-style.ts";
import type { PythonFramework } from "./makers.ts";
import { blockingError, findSites, scoreSite } from "./sites.ts";
import { type PyModule, type PyNode, parseModule } from "./syntax.ts";

type Place = Pick<Splice, "at" | "indent">;

/** The line after a statement, unless it shares its line with an `if` or the like. */
export function afterStatement({ text }: PyModule, node: PyNode): Place | undefined {
  const statement = node.parent?.name === "StatementGroup" ? node.parent : node;
  const indent = indentAt(text, statement.from);
  if (lineStart(text, statement.from) + indent.length !== statement.from) return undefined;
  const end = statement.from + text.slice(statement.from, statement.to).trimEnd().length;
  // After an error of its own, the parser may run a statement on into the `if` below it.
  if (text[end - 1] === ":") return undefined;
  const at = nextLineAfter(text, end, /[ \t;]*(?:#.*)?/y);
  return at === undefined ? undefined : { at, indent };
}

/** Below the imports above the app. Ours imports the framework, so it must not come before the file's own does. */
function importPlace({ modules }: PythonFramework, module: PyModule, use: PyNode): Place | undefined {
  const above = module.imports.filter(({ node }) => node.to < use.from);
  const topLevel = above.filter(({ node }) => node.parent?.name === "Script");
  const first = topLevel.findIndex((item) => modules.test(item.module));
  if (first < 0) return undefined;
  const isCode = (from: number, to: number): boolean => /^[ \t]*[^\s#]/m.test(module.text.slice(from, to));
  const last = topLevel.find(({ node }, index) => {
    const next = topLevel[index + 1]?.node;
    return index >= first && (!next || isCode(node.to, next.from));
  });
  return last && afterStatement(module, last.node);
}

export function wireModule(framework: PythonFramework, text: string, { root, entry }: WireContext): WireResult {
  const { method, exported, alias } = framework;
  const module = parseModule(entry, text);
  const byHand = (reason: string): WireResult => ({
    reason,
    place: "straight after the app is made, with the app in a variable",
    lines: [...importLines(module, root, exported), `app.${method}(${exported})`],
  });
  const found = findSites(framework, module, fileReader(root));
  const error = blockingError(module, found);
  if (error) return byHand(`it has a syntax error on line ${error}`);

  const sites = chooseApp(found, scoreSite);
  if (sites.length === 0) return byHand(NO_APP);
  const local = freeName(new Set(withoutComments(entry, text).match(/\w+/g)), exported, alias);
  const imports = importLines(module, root, exported, local);
  const top = sites[0] && importPlace(framework, module, sites[0].call);
  const splices: Splice[] = top ? [{ id: "import", ...top, comment: "python", lines: imports }] : [];
  for (const [index, { name, line, statement }] of sites.entries()) {
    if (!statement) return byHand(`the app on line ${line} is not kept in a variable`);
    const place = afterStatement(module, statement);
    if (!place) return byHand(`the app on line ${line} is not made on a line of its own`);
    const lines = [...(top ? [] : imports), `${name}.${method}(${local})`];
    splices.push({ id: useId(index), ...place, comment: "python", lines });
  }
  return { splices };
}
