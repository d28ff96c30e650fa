import { posix } from "node:path";
import { asText, compilerOptions, isModulePackage, packageOf, scriptsOf } from "../files/node-package.ts";
import { fileReader } from "../files/reader.ts";
import { withoutComments } from "../files/source-text.ts";
import type { FileReader } from "../files/types.ts";
import type { ModuleStyle } from "./types.ts";

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.\.?\/[^"'\n]*)["']/g;
const RUN_BY_NODE = /(?:^|[\s&;])node\s+(?:--?(?!import|loader|require|r\b|experimental-loader)\S+\s+)*\S+\.[cm]?ts\b/;

const MODULE_SYNTAX = /^[ \t]*(?:import\b(?!\s*\()|export\b)|\bimport\.meta\b/m;

/** Bun goes by a file's own syntax, whatever package.json says, and refuses a file that mixes the two. */
const isCommonJs = (code: string): boolean => /\brequire\s*\(/.test(code) && !MODULE_SYNTAX.test(code);

function typescriptStyle(files: FileReader, entry: string, flavour: "" | "m" | "c"): ModuleStyle {
  const code = withoutComments(entry, files.read(entry) ?? "");
  const options = compilerOptions(files, entry);
  const imports = [...code.matchAll(RELATIVE_IMPORT)]
    .map((match) => match[1] ?? "")
    .filter((path) => !/(^|\/)pwa\/index\b|\.json$/.test(path));
  // Node's own type stripping resolves nothing but the file's real name.
  const stripped = scriptsOf(packageOf(files, entry)).some((script) => RUN_BY_NODE.test(script));
  const emitsModules = /^(es|preserve)/i.test(asText(options.module) ?? "");
  const namesOutput = imports.some((path) => /\.[cm]?js$/.test(path));
  const detectedAsModule =
    /\bimport\.meta\b/.test(code) || (stripped && /^import\s/m.test(code)) || (emitsModules && namesOutput);
  const esm = flavour ? flavour === "m" : (isModulePackage(files, entry) && !isCommonJs(code)) || detectedAsModule;

  const style = { language: "ts", format: esm ? "esm" : "cjs", fileExtension: `.${flavour}ts` } as const;
  if (stripped || imports.some((path) => /\.[cm]?ts$/.test(path))) {
    return { ...style, importExtension: style.fileExtension };
  }
  // With no imports to copy: Node's ES modules need the output's name, which ts-node's CommonJS cannot resolve.
  const needsName = flavour !== "" || (imports.length > 0 ? namesOutput : esm);
  return { ...style, importExtension: needsName ? `.${flavour}js` : "" };
}

export function moduleStyle(root: string, entry: string): ModuleStyle {
  const files = fileReader(root);
  const extension = posix.extname(entry);
  if (extension === ".mts") return typescriptStyle(files, entry, "m");
  if (extension === ".cts") return typescriptStyle(files, entry, "c");
  if (extension === ".ts" || extension === ".tsx") return typescriptStyle(files, entry, "");
  const defiesPackage = isModulePackage(files, entry) && isCommonJs(withoutComments(entry, files.read(entry) ?? ""));
  const fileExtension = extension === ".mjs" || extension === ".cjs" ? extension : defiesPackage ? ".cjs" : ".js";
  // `import` in a package with no "type" is run by Babel or by Node's syntax detection. Both can load CommonJS.
  const esm = fileExtension === ".js" ? isModulePackage(files, entry) : fileExtension === ".mjs";
  return { language: "js", format: esm ? "esm" : "cjs", fileExtension, importExtension: fileExtension };
}
