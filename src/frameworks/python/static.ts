import { posix } from "node:path";
import type { StaticMount } from "../../config/types.ts";
import { isFolder } from "../../files/reader.ts";
import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { best } from "../choose.ts";
import { isKnown, mountUrl, projectFolder, UNKNOWN } from "../folders.ts";
import { blueprintPrefixes, isBlueprint } from "./blueprints.ts";
import { readModule } from "./definitions.ts";
import { evaluate } from "./evaluate.ts";
import { viewMounts } from "./file-views.ts";
import { FLASK, isOneOf } from "./makers.ts";
import { findSites, type ModuleSite, scoreSite } from "./sites.ts";
import { argumentsOf, assignedValue, calleeName, type PyModule, type PyNode, textOf } from "./syntax.ts";

/** Flask's rule: with no `static_url_path`, the URL is the folder's own name. */
function mountOf(
  module: PyModule,
  files: FileReader,
  folder: string,
  url: PyNode | undefined,
  prefix = "",
): StaticMount[] {
  const dir = projectFolder(folder, module.path, files);
  const path = url && url.name !== "None" ? evaluate(files, module, url) : posix.basename(folder);
  return dir ? [{ dir, url: prefix.includes("<") ? UNKNOWN : mountUrl(prefix, path) }] : [];
}

function appMount(module: PyModule, sites: ModuleSite[], files: FileReader): StaticMount[] {
  const site = best(sites, scoreSite).at(-1);
  if (!site) return [];
  // A subclass or a factory may be the one to pass the folder on to Flask.
  const passes = sites.find(({ call }) => call !== site.call && /static_(folder|url_path)/.test(textOf(module, call)));
  const own = /static_/.test(textOf(module, site.call)) || isOneOf(FLASK.classes, calleeName(module, site.call));
  const call = (own ? site : (passes ?? site)).call;
  const given = argumentsOf(module, call);
  const positional = isOneOf(FLASK.classes, calleeName(module, call)) ? given : undefined;
  const url = given.get("static_url_path") ?? positional?.get(1);
  const moved = assignedValue(module, `${site.name}.static_folder`);
  const folder = moved ?? given.get("static_folder") ?? positional?.get(2);
  if (folder?.name === "None") return [];
  const spelled = folder && evaluate(files, module, folder);
  const mounts = spelled === undefined ? [] : mountOf(module, files, spelled, url);
  // The route is added by the constructor, so a folder set later keeps the first URL.
  if (mounts.length > 0) return moved && !url ? mounts.map(({ dir }) => ({ dir, url: "/static" })) : mounts;
  if (spelled !== undefined && isKnown(spelled)) return [];
  return mountOf(module, files, "static", url).filter(({ dir }) => isFolder(files.root, dir));
}

function blueprintMounts(sources: Source[], files: FileReader): StaticMount[] {
  const modules = sources
    .filter(({ code }) => code.includes("Blueprint(") && code.includes("static_folder"))
    .map(({ path }) => readModule(files, path));
  if (modules.length === 0) return [];
  const prefixOf = blueprintPrefixes(sources, files);
  return modules.flatMap((module) =>
    module.calls.flatMap((value) => {
      const given = isBlueprint({ module, value }) ? argumentsOf(module, value) : undefined;
      const folder = given?.get("static_folder") ?? given?.get(2);
      if (!given || !folder) return [];
      const url = given.get("static_url_path") ?? given.get(3);
      return mountOf(module, files, evaluate(files, module, folder), url, prefixOf({ module, value }));
    }),
  );
}

export function flaskMounts(sources: Source[], entry: string, files: FileReader): StaticMount[] {
  const module = readModule(files, entry);
  const own = [...appMount(module, findSites(FLASK, module, files), files), ...viewMounts(sources, files)];
  // The app's own route answers first, so a blueprint's folder at the same URL is never served.
  const others = blueprintMounts(sources, files).filter(
    ({ dir, url }) => isFolder(files.root, dir) && !own.some((mount) => mount.url === url),
  );
  return [...own, ...others];
}
