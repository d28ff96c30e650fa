import { styleFor } from "../checks/style.ts";
import type { Tools } from "../checks/tools.ts";
import type { Splice } from "../edits/types.ts";
import { inSortedPlace } from "./sorted-import.ts";

const isPythonImport = (line: string): boolean => /^\s*from \S+ import /.test(line);

/** Black and Ruff want a blank line after any import, even before a comment. An import sorter would move ours. */
function forPython(splice: Splice): Splice {
  const { id, lines } = splice;
  const last = lines.findLastIndex(isPythonImport);
  if (last < 0) return splice;
  // Of an import that is written both ways, only one ever runs.
  const note = last > 0 ? "  # pragma: no cover" : id === "import" ? "  # isort: skip" : "";
  const noted = lines.map((line) => (isPythonImport(line) ? line + note : line));
  return { ...splice, lines: noted.toSpliced(last + 1, 0, ""), setApart: id === "import" };
}

function forScript(splice: Splice, text: string, path: string, tools: Tools): Splice {
  let [line = ""] = splice.lines;
  if (splice.id !== "import") return splice;
  const tight = /(?:import|const) \{\w/.test(text) && !/(?:import|const) \{ /.test(text);
  if (!(styleFor(tools, path)?.bracketSpacing ?? !tight)) line = line.replace(/\{ (.*) \}/, "{$1}");
  // Airbnb's rules, among others, forbid the extension.
  if (tools.eslint && !/require\(["']\.[^"']*\.js["']/.test(text)) line = line.replace(/(require\(.*)\.js\b/, "$1");
  const styled = { ...splice, lines: [line] };
  return line.startsWith("import") && (tools.biome || tools.eslint) ? inSortedPlace(styled, text, path) : styled;
}

/** Our lines in the entry file, as the project's formatter and linters would have them. */
export const inHouseStyle = (splices: Splice[], text: string, path: string, tools: Tools): Splice[] =>
  splices.map((splice) => (splice.comment === "python" ? forPython(splice) : forScript(splice, text, path, tools)));
