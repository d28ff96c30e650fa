import { lineStart, startsLine } from "../edits/lines.ts";
import type { Splice } from "../edits/types.ts";
import { endOf, parseScript, startOf } from "../frameworks/javascript/syntax.ts";

const sortsAfterOurs = (request: string): boolean =>
  request.startsWith("./") && request.localeCompare("./pwa/index", "en", { numeric: true }) > 0;

/**
 * Moves our `import` to where a sorter would put it: among the relative ones, which come last, by name. It never
 * goes above one that is there only for its effects.
 */
export function inSortedPlace(splice: Splice, text: string, path: string): Splice {
  const above = parseScript(path, text).program.body.filter((statement) => endOf(statement) <= splice.at);
  const index = above.findLastIndex(
    (each) => each.type !== "ImportDeclaration" || each.specifiers.length === 0 || !sortsAfterOurs(each.source.value),
  );
  const [previous, next] = [above[index], above[index + 1]];
  if (next) {
    const starts = [...(next.leadingComments ?? []).map(({ start }) => start ?? 0), startOf(next)];
    const start = previous && starts.find((at) => startsLine(text, at));
    return start ? { ...splice, at: lineStart(text, start) } : splice;
  }
  if (previous?.type !== "ImportDeclaration") return splice;
  // Sorters want a blank line after the last import, even before a comment, and some want one after the packages.
  return { ...splice, lines: [...splice.lines, ""], setApart: !previous.source.value.startsWith(".") };
}
