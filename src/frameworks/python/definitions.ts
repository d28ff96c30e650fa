import { resolvePython } from "../../files/imports.ts";
import type { FileReader } from "../../files/types.ts";
import { assignedValue, enclosing, type PyModule, type PyNode, parseModule, textOf } from "./syntax.ts";

/** The value that a name is given, and the module that gives it. */
export interface Definition {
  module: PyModule;
  value: PyNode;
}

const MAX_HOPS = 5;
const parsed = new WeakMap<FileReader, Map<string, PyModule>>();

/** Parses each file once, so that its nodes can be compared. */
export function readModule(files: FileReader, path: string): PyModule {
  const modules = parsed.get(files) ?? new Map<string, PyModule>();
  const module = modules.get(path) ?? parseModule(path, files.read(path) ?? "");
  parsed.set(files, modules.set(path, module));
  return module;
}

/** The dotted paths that a dotted name may stand for, going by the module's imports. */
function importedAs(module: PyModule, name: string): string[] {
  const [first = "", ...rest] = name.split(".");
  return module.imports.flatMap(({ node, module: from, names }) => {
    if (names.size === 0) {
      const isAlias = textOf(module, node).includes(`${from} as ${first}`);
      return isAlias ? [from, ...rest].join(".") : from.split(".")[0] === first ? name : [];
    }
    const original = names.has("*") ? first : names.get(first);
    return original ? [from.endsWith(".") ? from + original : `${from}.${original}`, ...rest].join(".") : [];
  });
}

/** A function or class at the top of a module. */
const definedAs = (module: PyModule, name: string): PyNode | undefined =>
  [...module.functions, ...module.classes].find(
    (node) =>
      (node.parent?.name === "DecoratedStatement" ? node.parent : node).parent?.name === "Script" &&
      textOf(module, node.getChild("VariableName") ?? node) === name,
  );

/** `settings.STATIC_DIR`, where `settings` is a class of this module or an object made from one. */
function attributeOf(module: PyModule, name: string): PyNode | undefined {
  const [owner = "", attribute, deeper] = name.split(".");
  if (!attribute || deeper || !(assignedValue(module, owner) ?? definedAs(module, owner))) return undefined;
  const value = assignedValue(module, attribute);
  return value && enclosing(value, "ClassDefinition") ? value : undefined;
}

/** Follows a name such as `bp` or `views.admin.bp` through the project's imports to its assignment, function or class. */
export function definitionOf(files: FileReader, module: PyModule, name: string, hops = 0): Definition | undefined {
  const value = assignedValue(module, name) ?? definedAs(module, name) ?? attributeOf(module, name);
  if (value) return { module, value };
  if (hops >= MAX_HOPS || !/^[\w.]+$/.test(name)) return undefined;
  for (const dotted of importedAs(module, name)) {
    const dots = /^\.*/.exec(dotted)?.[0] ?? "";
    const parts = dotted.slice(dots.length).split(".");
    for (let cut = parts.length - 1; cut >= (dots ? 0 : 1); cut--) {
      const path = resolvePython(files, module.path, dots + parts.slice(0, cut).join("."));
      const found = path && definitionOf(files, readModule(files, path), parts.slice(cut).join("."), hops + 1);
      if (found) return found;
    }
  }
  return undefined;
}
