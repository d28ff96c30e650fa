import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { formatFolders, stripTypes } from "./strip-types.js";

// The Node server code is written once, in TypeScript. Its JavaScript forms are made from that, comments and all.

const withDirname = (code) =>
  code.replace(/^import \{ fileURLToPath \}.*\n/m, "").replace("dirname(fileURLToPath(import.meta.url))", "__dirname");

function toCjs(esm) {
  const exported = [...esm.matchAll(/^export (?:async )?(?:function|const|class) (\w+)/gm)].map(([, name]) => name);
  const code = withDirname(esm)
    .replace(
      /^import\s+(\{[^}]*\}|\w+)\s+from\s+("[^"]+");/gm,
      (_, names, from) => `const ${names.replaceAll(" as ", ": ")} = require(${from});`,
    )
    .replace(/^export /gm, "");
  return `${code}\nmodule.exports = { ${exported.join(", ")} };\n`;
}

export function buildTemplates() {
  const isData = (path) => !/[\\/](node|__pycache__|\.\w+_cache)$/.test(path.slice("templates".length));
  cpSync("templates", "dist/templates", { recursive: true, filter: isData });
  for (const name of readdirSync("templates/node").filter((file) => /(?<!\.d)\.ts$/.test(file))) {
    const source = readFileSync(`templates/node/${name}`, "utf8").replaceAll("\r\n", "\n");
    const esm = stripTypes(source);
    const forms = { "ts-esm": source, "ts-cjs": withDirname(source), "js-esm": esm, "js-cjs": toCjs(esm) };
    for (const [form, code] of Object.entries(forms)) {
      mkdirSync(`dist/templates/${form}`, { recursive: true });
      writeFileSync(`dist/templates/${form}/${name.slice(0, -2)}${form.slice(0, 2)}`, code);
    }
  }
  formatFolders("dist/templates/js-esm", "dist/templates/js-cjs");
  // Tells tools that inspect the package what these are.
  writeFileSync("dist/templates/js-cjs/package.json", '{ "type": "commonjs" }\n');
  writeFileSync("dist/templates/js-esm/package.json", '{ "type": "module" }\n');
}
