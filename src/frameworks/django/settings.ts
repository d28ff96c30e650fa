import type { Source } from "../../files/source-text.ts";
import type { FileReader } from "../../files/types.ts";
import { type Definition, definitionOf, readModule } from "../python/definitions.ts";
import { settingsFamily } from "./modules.ts";

/** The value of a setting: the entry's own or one that it imports, or else that of another settings module. */
export function settingOf(sources: Source[], entry: string, files: FileReader, name: string): Definition | undefined {
  const family = settingsFamily(
    sources.map(({ path }) => path),
    entry,
  );
  for (const path of family) {
    const found =
      (path === entry || files.read(path)?.includes(name)) && definitionOf(files, readModule(files, path), name);
    if (found) return found;
  }
  return undefined;
}
