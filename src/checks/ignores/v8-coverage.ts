import { startOf } from "../../frameworks/javascript/syntax.ts";
import { layOutJson } from "../json-layout.ts";
import type { Style } from "../style.ts";
import type { Edited } from "./entry.ts";
import { addToJsonList } from "./json-list.ts";
import { parseConfigScript, prepend, prependToArray, propertyIn, quoted } from "./script-list.ts";

// Jest's "v8" provider, and Vitest's before version 4, count code that a comment asks them to ignore as covered.

const JEST_KEY = "coveragePathIgnorePatterns";
const JEST_DEFAULT = "/node_modules/";

/** As npm writes package.json, and formatters leave it. */
function layOutPackage(text: string): string {
  try {
    return `${JSON.stringify(JSON.parse(text), null, /^[ \t]+/m.exec(text)?.[0])}\n`;
  } catch {
    return text;
  }
}

export function ignoreInJest(path: string, text: string, pattern: string, style?: Style): Edited | undefined {
  const list = { path: [JEST_KEY], pattern, defaults: [JEST_DEFAULT] };
  if (path.endsWith("package.json")) return addToJsonList(text, { ...list, path: ["jest", JEST_KEY] }, layOutPackage);
  if (path.endsWith(".json")) return addToJsonList(text, list, (json) => layOutJson(json, style));
  const script = parseConfigScript(path, text);
  const provider = script && propertyIn(script, "coverageProvider");
  const config = provider && script.parents.get(provider);
  if (!script || config?.type !== "ObjectExpression") return undefined;
  const existing = propertyIn(script, JEST_KEY, config.properties);
  if (existing) return prependToArray(script, existing.value, quoted(script, pattern), style);
  const property = `${JEST_KEY}: [${quoted(script, JEST_DEFAULT)}, ${quoted(script, pattern)}]`;
  return prepend(script, config, startOf(config) + 1, config.properties, property, style);
}

/** Only to a list that is there: a new one would replace Vitest's long default. */
export function ignoreInVitest(path: string, text: string, pattern: string, style?: Style): Edited | undefined {
  const script = parseConfigScript(path, text);
  const coverage = script && propertyIn(script, "coverage")?.value;
  if (!script || coverage?.type !== "ObjectExpression") return undefined;
  const exclude = propertyIn(script, "exclude", coverage.properties);
  return exclude && prependToArray(script, exclude.value, quoted(script, pattern), style);
}
