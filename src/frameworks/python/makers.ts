import type { FileReader } from "../../files/types.ts";

/** Flask, and the well-known libraries' subclasses of it. */
export const FLASK_CLASS = /^(Flask|APIFlask|FlaskAPI|OpenAPI|Eve)$/;

const MAKES = /\b(?:Flask|APIFlask|FlaskAPI|OpenAPI|Eve)(?:\s*\(| as )/;
const SUBCLASS = /^[ \t]*class[ \t]+(\w+)[ \t]*\([^()]*Flask\b/gm;
const RETURNS_APP = /^[ \t]*return[ \t]+(?:flask\.)?Flask\(/gm;

/** The names in a module that give a new app when called: subclasses, and functions that `return Flask(...)`. */
export function makersIn(text: string): string[] {
  if (!text.includes("Flask")) return [];
  // A subclass whose __init__ never calls Flask's is an app in name only.
  const initialises = !text.includes("def __init__") || text.includes(".__init__(");
  const classes = initialises ? [...text.matchAll(SUBCLASS)].map((match) => match[1]) : [];
  const functions = [...text.matchAll(RETURNS_APP)].map(
    ({ index }) => [...text.slice(0, index).matchAll(/^[ \t]*def[ \t]+(\w+)/gm)].at(-1)?.[1],
  );
  return [...classes, ...functions].filter((name) => name !== undefined);
}

export function suspectModules(paths: string[], files: FileReader): string[] {
  const makers = [...new Set(paths.flatMap((path) => makersIn(files.read(path) ?? "")))];
  const callsMaker = new RegExp(`\\b(?:${makers.join("|")})(?:\\(| as )`);
  return paths.filter((path) => {
    const text = files.read(path) ?? "";
    return MAKES.test(text) || makersIn(text).length > 0 || (makers.length > 0 && callsMaker.test(text));
  });
}
