import { posix } from "node:path";
import { pwaDir } from "../../config/paths.ts";
import type { Config } from "../../config/types.ts";
import type { SignIn } from "../../inspect/types.ts";
import type { ModuleStyle } from "../../languages/types.ts";
import { hasPackageFile } from "../../package-files.ts";
import type { GeneratedFile } from "../types.ts";
import { forwarder } from "./forwarders.ts";
import { literal, NOTICE, readTemplate, render } from "./render.ts";

/** The optional parts of the server, each a module of the same name. */
function featuresOf(config: Config): string[] {
  return (["outbox", "push"] as const).filter((name) => config[name]);
}

/** Every optional part uses the store, and both languages run the same script in Redis. */
const redisScript = (features: string[]): GeneratedFile[] =>
  features.length > 0 ? [{ path: "runtime/store.lua", content: `-- ${NOTICE}\n${readTemplate("store.lua")}` }] : [];

/** The templates that these import, and that those import in turn. `written` are not among the templates. */
function reachable(
  start: string[],
  written: string[],
  read: (name: string) => string,
  importsOf: (code: string) => string[],
): Map<string, string> {
  const found = new Map<string, string>();
  const visit = (name: string): void => {
    if (found.has(name) || written.includes(name)) return;
    const code = read(name);
    found.set(name, code);
    importsOf(code).forEach(visit);
  };
  start.forEach(visit);
  return found;
}

/** Gives a template's string constant, named with its placeholder value, this project's value. */
function fillIn(modules: Map<string, string>, name: string, assignment: string, value: string): void {
  const filled = assignment.replace(/".*"/, () => literal(value));
  modules.set(
    name,
    `${modules.get(name)}`.replace(assignment, () => filled),
  );
}

/** What the rendered Node files need to speak the app's module style. */
function moduleSyntax({ language, format, importExtension }: ModuleStyle): object {
  const typed = language === "ts";
  const esm = typed || format === "esm";
  return {
    typed,
    importExtension,
    literal: (value: string) => literal(value),
    exported: esm ? "export " : "",
    exportLine: (names: string[]) => (esm ? "" : `\nmodule.exports = { ${names.join(", ")} };\n`),
    importLine: (names: string[], from: string, types: string[] = []) => {
      const sorted = [...names, ...(typed ? types : [])].sort((a, b) => a.localeCompare(b, "en"));
      const all = sorted.map((name) => (types.includes(name) ? `type ${name}` : name)).join(", ");
      const path = `"./${from}${importExtension}"`;
      return esm ? `import { ${all} } from ${path};` : `const { ${all} } = require(${path});`;
    },
  };
}

const LOCAL_IMPORT = /"\.\/([\w-]+)\.ts"/g;
const HOOK_HELPERS = { passport: ["guessViewer", "idOf"], session: ["sessionUser"] } as Record<string, string[]>;

export function nodeServer(config: Config, style: ModuleStyle, signIn: SignIn): GeneratedFile[] {
  const { framework } = config.app;
  const features = featuresOf(config);
  const modules = reachable(
    [framework, ...features],
    ["hooks", "features"],
    (name) => readTemplate(`${style.language}-${style.format}/${name}.${style.language}`),
    (code) => [...code.matchAll(LOCAL_IMPORT)].map(([, name]) => name as string),
  );
  const data = {
    ...moduleSyntax(style),
    features,
    signIn,
    helpers: HOOK_HELPERS[signIn.kind] ?? ["guessViewer"],
  };
  modules.set("features", render("features.ejs", data));
  // The two settings that cannot be data alone: where the data is, and our URLs for when it is lost.
  fillIn(modules, "locate", 'PWA_DIR = "pwa"', pwaDir(config.app));
  fillIn(modules, "settings", 'BASE = "/"', config.app.base);
  // Only CommonJS can catch a failed import without making the app's own start asynchronous.
  const guarded = style.language === "js" && style.format === "cjs";
  const index = guarded ? `// ${NOTICE}\n${render("index.ejs", { ...data, framework })}` : forwarder(framework, style);
  const request = (_: string, name: string): string =>
    `"${name === "hooks" ? ".." : "."}/${name}${style.importExtension}"`;
  return [
    { path: `index${style.fileExtension}`, content: index },
    ...(config.push ? [{ path: `push${style.fileExtension}`, content: forwarder("push", style) }] : []),
    ...[...modules].map(([name, code]) => ({
      path: `runtime/${name}${style.fileExtension}`,
      content: `// ${NOTICE}\n${code.replace(LOCAL_IMPORT, request)}`,
    })),
    ...redisScript(features),
    { path: `hooks${style.fileExtension}`, content: render("hooks.ejs", data), kind: "once" },
  ];
}

const PYTHON_IMPORT = /^\s*from \.(?:(\w+) import| import (\w+))/gm;

export function pythonServer(config: Config, signIn: SignIn): GeneratedFile[] {
  const features = featuresOf(config);
  // The framework's adapter is laid over the core, so that the project gets one flat folder.
  const adapter = `python/${config.app.framework}`;
  const folderOf = (file: string): string => (hasPackageFile(`templates/${adapter}/${file}`) ? adapter : "python");
  // What `push send` runs first, if the framework needs setting up.
  const standalone = config.push && folderOf("standalone.py") === adapter ? ["standalone"] : [];
  const modules = reachable(
    ["__init__", "identity", ...features, ...standalone],
    ["hooks", "features"],
    (name) => readTemplate(`${folderOf(`${name}.py`)}/${name}.py`),
    (code) => [...code.matchAll(PYTHON_IMPORT)].map(([, from, whole]) => (from ?? whole) as string),
  );
  const data = {
    features,
    signIn,
    literal: (value: string) => literal(value),
    part: (name: string): string => render(`python/${name}.ejs`, data),
  };
  modules.set("features", render("features.py.ejs", data));
  fillIn(modules, "settings", '_BASE = "/"', config.app.base);
  fillIn(modules, "settings", '_ROOT = ".."', posix.relative(`/${pwaDir(config.app)}`, "/"));
  // The templates share one folder. In the project, the package's own module and the hooks are above the rest.
  const index = `${modules.get("__init__")}`.replace(/^(\s*from )\./gm, "$1.runtime.");
  modules.set("__init__", "");
  return [
    { path: "__init__.py", content: `# ${NOTICE}\n${index}` },
    ...(config.push ? [{ path: "push.py", content: forwarder("push", undefined) }] : []),
    ...[...modules].map(([name, code]) => ({
      path: `runtime/${name}.py`,
      content: `# ${NOTICE}\n${code.replace("from . import hooks", "from .. import hooks")}`,
    })),
    ...redisScript(features),
    { path: "hooks.py", content: render(`${adapter}/hooks.py.ejs`, data), kind: "once" },
  ];
}
