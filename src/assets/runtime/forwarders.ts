import type { ModuleStyle } from "../../languages/types.ts";
import { NOTICE } from "./render.ts";

/** A module for the top of the pwa folder that exports all that one in runtime/ does. No style means Python. */
export function forwarder(name: string, style: ModuleStyle | undefined): string {
  if (!style) return `# ${NOTICE}\nfrom .runtime.${name} import *\n`;
  const request = `"./runtime/${name}${style.importExtension}"`;
  const commonjs = style.language === "js" && style.format === "cjs";
  return `// ${NOTICE}\n${commonjs ? `module.exports = require(${request})` : `export * from ${request}`};\n`;
}
