// Which settings modules a project has, and which it uses. Nothing is parsed here, since every project is asked.

import { posix } from "node:path";
import { importsOf, resolvePython } from "../../files/imports.ts";
import { foldersAbove, isFile, isInside } from "../../files/reader.ts";
import { captures, expressionAt, withoutComments } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { best } from "../choose.ts";

const SETS_MIDDLEWARE = /^([ \t]*)MIDDLEWARE[ \t]*(?::[^=\n]+)?=(?!=)\s*/gm;
const NAMES_SETTINGS = /DJANGO_SETTINGS_MODULE["'\]\s]*[,=]\s*f?["']([\w.]+)/g;
const NAMES_URLS = /\bROOT_URLCONF\s*=\s*["']([\w.]+)["']/g;
/** As django-split-settings and `exec` are given them. */
const INCLUDED_FILE = /["']([\w./-]+\.py)["']/g;
const FOR_TESTS = /(?:^|[/_])(?:test(?:s|ing)?|ci)(?:_\w+)?\.py$/;
const LAUNCHERS = ["manage.py", "wsgi.py", "asgi.py"];

const codeOf = (files: FileReader, path: string): string => withoutComments(path, files.read(path) ?? "");

/** The first assignment to MIDDLEWARE that does not start from the list as it was. */
export function freshListIn(code: string): { offset: number; indented: boolean } | undefined {
  const found = [...code.matchAll(SETS_MIDDLEWARE)].find(
    ({ 0: start, index }) => !/\bMIDDLEWARE\b/.test(expressionAt(code, index + start.length)),
  );
  return found && { offset: found.index, indented: found[1] !== "" };
}

/** The folder with manage.py, or else the project's own. */
export const projectHome = (entry: string, files: FileReader): string =>
  foldersAbove(entry).find((folder) => isFile(files.root, posix.join(folder, "manage.py"))) ?? ".";

/** The dotted names that a launcher gives as the settings. One that is completed at run time ends with its package. */
const settingsNamedIn = (files: FileReader, path: string): string[] =>
  captures(codeOf(files, path), NAMES_SETTINGS).map((name) => name.replace(/\.$/, ""));

/** The files that a settings module takes its values from, the last first, since that one wins. */
export function partsOf(files: FileReader, path: string): string[] {
  const included = captures(codeOf(files, path), INCLUDED_FILE).map((name) => posix.join(path, "..", name));
  return [...importsOf(files, path), ...included.filter((part) => isFile(files.root, part))].reverse();
}

/** The file whose list of middleware a settings module ends up with. One set under a condition is a last resort. */
function holderFor(files: FileReader, start: string): string | undefined {
  const reached = new Set([start]);
  let conditional: string | undefined;
  for (const path of reached) {
    const list = freshListIn(codeOf(files, path));
    if (list && !list.indented) return path;
    if (list) conditional ??= path;
    for (const part of partsOf(files, path)) reached.add(part);
  }
  return conditional;
}

/** The settings that manage.py leads to, or else wsgi.py or asgi.py. Where the environment decides, the shared ones. */
export function usedSettings(paths: string[], files: FileReader): string[] {
  for (const name of LAUNCHERS) {
    const named = paths
      .filter((path) => posix.basename(path) === name)
      .flatMap((path) => settingsNamedIn(files, path).flatMap((module) => resolvePython(files, path, module) ?? []));
    const holders = named.flatMap((path) => holderFor(files, path) ?? []);
    if (holders.length > 0) return [...new Set(holders)];
  }
  const holders = paths.filter((path) => {
    const text = files.read(path) ?? "";
    return text.includes("MIDDLEWARE") && text.includes("django.") && freshListIn(codeOf(files, path));
  });
  return best(holders, (path) => Number(/(?:^|\/)(?:settings|base|common|defaults?|__init__)\.py$/.test(path)));
}

/** The entry, then the settings modules around it that build on it or stand in for it. */
export function settingsFamily(paths: string[], entry: string): string[] {
  const folder = posix.dirname(entry).replace(/\/components$/, "");
  // With a name such as base.py, the entry is in a folder that holds nothing but settings.
  const onlySettings = !posix.basename(entry).includes("settings");
  const others = paths
    .filter((path) => path !== entry && path.endsWith(".py") && isInside(folder, path) && !FOR_TESTS.test(path))
    .filter((path) => onlySettings || /^[^/]*settings/.test(posix.relative(folder, path)));
  return [entry, ...others];
}

/** The folder on Python's path: the one that the name of the URLs counts from, or else that of the settings. */
export function importRoot(paths: string[], entry: string, files: FileReader): string {
  const folders = foldersAbove(entry);
  const has = (folder: string, path: string): boolean => isFile(files.root, posix.join(folder, path));
  const names = [
    ...captures(codeOf(files, entry), NAMES_URLS),
    ...paths.filter((path) => LAUNCHERS.includes(posix.basename(path))).flatMap((path) => settingsNamedIn(files, path)),
  ];
  const [named] = names
    .map((name) => name.replaceAll(".", "/"))
    .flatMap((stem) => folders.filter((folder) => has(folder, `${stem}.py`) || has(folder, `${stem}/__init__.py`)));
  return (
    named ??
    folders.find((folder) => has(folder, "manage.py")) ??
    folders.find((folder) => !has(folder, "__init__.py")) ??
    "."
  );
}
