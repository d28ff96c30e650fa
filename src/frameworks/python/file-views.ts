import type { StaticMount } from "../../config/types.ts";
import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { ASSET_FOLDER, joinPaths, mountUrl, projectFolder } from "../folders.ts";
import { blueprintPrefixes, isBlueprint } from "./blueprints.ts";
import { definitionOf, readModule } from "./definitions.ts";
import { evaluate } from "./evaluate.ts";
import { argumentsOf, calleeName, enclosing } from "./syntax.ts";

const SENDS_FILE = /\bsend_(?:from_directory|file)\b/;
/** A view with one route and no other decorator, up to a call that it makes. */
const VIEW = /^@([\w.]+)\.(?:route|get)\(\s*["']([\w/.-]*\/)(<[^"']*>)["'][^()]*\)\s*(?:async )?def ([\s\S]*)/;
/** Any of these may keep a file from some visitors. */
const CHECK = /\b(?:abort|raise|current_user|session)\b/;

/** Folders that the app serves with a view of its own, whose URL ends as the file's path does. */
export function viewMounts(sources: Source[], files: FileReader): StaticMount[] {
  const senders = sources.filter(({ code }) => SENDS_FILE.test(code));
  return senders.flatMap(({ path, code }) => {
    const module = readModule(files, path);
    return module.calls.flatMap((call) => {
      const name = calleeName(module, call);
      const view = SENDS_FILE.test(name) && enclosing(call, "DecoratedStatement");
      const [, owner = "", url = "", rule, before = ""] = (view && VIEW.exec(code.slice(view.from, call.from))) || [];
      if (!rule || CHECK.test(before)) return [];
      const tail = `/${rule.replace(/<\w+:/g, "<")}`;
      const parameters = new Map([...tail.matchAll(/<(\w+)>/g)].map(([whole, parameter = ""]) => [parameter, whole]));
      const given = [...argumentsOf(module, call).values()].slice(0, name === "send_file" ? 1 : 2);
      const file = joinPaths(given.map((part) => evaluate(files, module, part, parameters)));
      const dir = file.endsWith(tail) ? projectFolder(file.slice(0, -tail.length), path, files) : undefined;
      if (!dir || !ASSET_FOLDER.test(dir)) return [];
      const made = definitionOf(files, module, owner);
      return { dir, url: mountUrl(made && isBlueprint(made) ? blueprintPrefixes(sources, files)(made) : "", url) };
    });
  });
}
