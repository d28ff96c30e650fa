import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { formatFolders, stripTypes } from "./strip-types.js";

const ROOT = "src/browser";
const STAGE = "dist/browser";
const IMPORT = /^import (?:[^;]*? from )?"([^"]+)";\n/gm;

function stage(name) {
  const path = `${STAGE}/${name}.js`;
  mkdirSync(posix.dirname(path), { recursive: true });
  writeFileSync(path, stripTypes(readFileSync(`${ROOT}/${name}`, "utf8").replaceAll("\r\n", "\n")));
}

/** A module as plain statements, to be joined with others in one scope by src/assets/runtime/link.ts. */
function toStatements(name) {
  const code = readFileSync(`${STAGE}/${name}.js`, "utf8");
  if (/^import [^;]* as /m.test(code)) throw new Error(`${name}: a renamed import cannot be linked`);
  return {
    imports: [...code.matchAll(IMPORT)].map(([, path]) => posix.join(posix.dirname(name), path)),
    code: code
      .replace(IMPORT, "")
      .replace(/^export (\{\};\n)?/gm, "")
      .trimStart(),
  };
}

const SCRIPTS = ["page/ui", "page/static", "page", "worker"];

/** Modules that can end up in one file must not declare the same name. */
function checkNames(modules) {
  const declaredIn = new Map();
  for (const [name, { code }] of Object.entries(modules)) {
    const own = SCRIPTS.find((script) => name.startsWith(`${script}/`));
    for (const [, declared] of code.matchAll(/^(?:const|let|(?:async )?function) (\w+)/gm)) {
      for (const script of own ? [own] : SCRIPTS) {
        const earlier = declaredIn.get(`${script} ${declared}`);
        if (earlier) throw new Error(`${name} and ${earlier} both declare ${declared}`);
        declaredIn.set(`${script} ${declared}`, name);
      }
    }
  }
}

export function buildBrowser() {
  const names = readdirSync(ROOT, { recursive: true })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => name.endsWith(".ts") && !name.endsWith(".d.ts"));
  names.forEach(stage);
  formatFolders(STAGE);
  const modules = Object.fromEntries(names.sort().map((name) => [name, toStatements(name)]));
  rmSync(STAGE, { recursive: true });
  checkNames(modules);
  writeFileSync("dist/browser.json", JSON.stringify(modules));
  copyFileSync(`${ROOT}/page/pwa.d.ts`, "dist/pwa.d.ts");
}
