import type { FileReader } from "../../files/types.ts";

/** What sets apart the Python frameworks whose app is an object. */
export interface PythonFramework {
  /** The framework's own classes, as alternatives in a pattern. */
  bases: string;
  /** Those and the well-known libraries' subclasses. */
  classes: string;
  /** The modules that they come from. */
  modules: RegExp;
  /** The app's method that takes our export. */
  method: string;
  exported: string;
  /** Our local name where `exported` is taken. */
  alias: string;
}

export const FLASK: PythonFramework = {
  bases: "Flask",
  classes: "Flask|APIFlask|FlaskAPI|OpenAPI|Eve",
  modules: /flask|^eve$/i,
  method: "register_blueprint",
  exported: "pwa_blueprint",
  alias: "pwa_routes",
};

export const STARLETTE: PythonFramework = {
  bases: "FastAPI|Starlette",
  classes: "FastAPI|Starlette|FastAPIOffline",
  modules: /fastapi|starlette/,
  method: "add_middleware",
  exported: "PwaMiddleware",
  alias: "PwaScaffoldMiddleware",
};

export const isOneOf = (names: string, name: string): boolean => names.split("|").includes(name);

/** The names in a module that give a new app when called: subclasses, and functions that `return Flask(...)`. */
export function makersIn({ bases }: PythonFramework, text: string): string[] {
  if (!new RegExp(bases).test(text)) return [];
  const subclass = new RegExp(String.raw`^[ \t]*class[ \t]+(\w+)[ \t]*\([^()]*(?:${bases})\b`, "gm");
  const returnsApp = new RegExp(String.raw`^[ \t]*return[ \t]+(?:\w+\.)?(?:${bases})\(`, "gm");
  // A subclass whose __init__ never calls the framework's is an app in name only.
  const initialises = !text.includes("def __init__") || text.includes(".__init__(");
  const classes = initialises ? [...text.matchAll(subclass)].map((match) => match[1]) : [];
  const functions = [...text.matchAll(returnsApp)].map(
    ({ index }) => [...text.slice(0, index).matchAll(/^[ \t]*def[ \t]+(\w+)/gm)].at(-1)?.[1],
  );
  return [...classes, ...functions].filter((name) => name !== undefined);
}

export function suspectModules(framework: PythonFramework, paths: string[], files: FileReader): string[] {
  const makes = new RegExp(String.raw`\b(?:${framework.classes})(?:\s*\(| as )`);
  const byPath = new Map(paths.map((path) => [path, makersIn(framework, files.read(path) ?? "")]));
  const makers = [...new Set([...byPath.values()].flat())];
  const callsMaker = new RegExp(`\\b(?:${makers.join("|")})(?:\\(| as )`);
  return paths.filter((path) => {
    const text = files.read(path) ?? "";
    return makes.test(text) || Boolean(byPath.get(path)?.length) || (makers.length > 0 && callsMaker.test(text));
  });
}
