import { posix } from "node:path";
import type { StaticMount } from "../../config/types.ts";
import { foldersAbove, isFile, isFolder } from "../../files/reader.ts";
import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { isKnown, mountUrl, projectFolder } from "../folders.ts";
import { evaluate, knownText } from "../python/evaluate.ts";
import { itemsOf } from "../python/syntax.ts";
import { settingOf } from "./settings.ts";

const APP_FILES = ["apps.py", "models.py", "views.py", "urls.py", "models/__init__.py", "views/__init__.py"];

/**
 * A first guess at what the staticfiles finders will find, for the logo, the colours and a manifest.
 * The server asks the finders themselves, so a folder or URL that cannot be read here needs no warning.
 */
export function djangoMounts(sources: Source[], entry: string, files: FileReader): StaticMount[] {
  const setting = (name: string) => settingOf(sources, entry, files, name);
  const spelled = knownText(files, setting("STATIC_URL"));
  const url = mountUrl(spelled && !spelled.includes("//") ? spelled : "static");

  const dirs = setting("STATICFILES_DIRS");
  const listed = itemsOf(dirs?.value).flatMap((item) => {
    if (!dirs) return [];
    const [prefix, folder = item] = itemsOf(item);
    const { module } = dirs;
    const dir = projectFolder(evaluate(files, module, folder), module.path, files);
    return dir ? { dir, url: mountUrl(url, prefix ? evaluate(files, module, prefix) : "") } : [];
  });
  const collected = setting("STATIC_ROOT");
  const output =
    collected && projectFolder(evaluate(files, collected.module, collected.value), collected.module.path, files);
  const apps = [...new Set(sources.map(({ path }) => posix.dirname(path)))].filter((folder) =>
    APP_FILES.some((name) => isFile(files.root, posix.join(folder, name))),
  );
  const unread = dirs && listed.length === 0 ? foldersAbove(entry) : [];
  const found = [...[...unread, ...apps].map((folder) => posix.join(folder, "static")), ...(output ? [output] : [])];
  return [...listed, ...found.map((dir) => ({ dir, url }))].filter(
    (mount) => isKnown(mount.url) && !mount.dir.startsWith("..") && isFolder(files.root, mount.dir),
  );
}
