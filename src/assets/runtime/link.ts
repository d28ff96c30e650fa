import { readPackageFile } from "../../package-files.ts";
import { literal, NOTICE } from "./render.ts";

interface BrowserModule {
  imports: string[];
  code: string;
}

let modules: Record<string, BrowserModule> | undefined;

/**
 * One script from the modules of src/browser that the entries reach, so a feature that is off adds no bytes.
 * `data` becomes constants above them. With `exported` it is an ES module. Otherwise it has a scope of its own,
 * and does nothing if `skipIf` holds.
 */
export function link(
  entries: (string | false | undefined)[],
  data: Record<string, unknown>,
  { exported, skipIf, lastLine }: { exported?: string; skipIf?: string; lastLine?: string } = {},
): string {
  modules ??= JSON.parse(readPackageFile("browser.json")) as Record<string, BrowserModule>;
  const parts = Object.entries(data).map(([name, value]) => `const ${name} = ${literal(value, 2)};\n`);
  const seen = new Set<string>();
  const add = (name: string): void => {
    if (seen.has(name)) return;
    seen.add(name);
    const module = modules?.[name];
    if (!module) throw new Error(`No browser module ${name}`);
    module.imports.forEach(add);
    parts.push(`// ${name.replace(/\.ts$/, "")}\n\n${module.code}`);
  };
  for (const entry of entries) if (entry) add(`${entry}.ts`);
  if (lastLine) parts.push(`${lastLine}\n`);
  const code = (skipIf ? `if (${skipIf}) return;\n\n` : "") + parts.join("\n");
  if (exported) return `// ${NOTICE}\n${code}\nexport { ${exported} };\n`;
  return `// ${NOTICE}\n(() => {\n${code.replace(/^(?=.)/gm, "  ")}})();\n`;
}
