import type { Config } from "../../config/types.ts";
import { UserError } from "../../errors.ts";
import { indexFiles } from "../../files/list.ts";
import { fileReader, isInside } from "../../files/reader.ts";
import { endingsOf } from "../../layouts/names.ts";
import { isTemplate } from "../../layouts/syntax/dialect.ts";

const FILE_NAME = /[^\s"'`<>(){}=,|?#]{1,200}\.(?:css|m?js|woff2)\b/g;

/** A page in a static folder may be a library's demo, so it counts only if it is a layout. */
function templatesOf(root: string, { app }: Config): string[] {
  const isStatic = (path: string): boolean => app.static.some(({ dir }) => dir !== "." && isInside(dir, path));
  const known = [...app.layouts, app.entry];
  try {
    return [...known, ...indexFiles(root).paths.filter((path) => isTemplate(path) && !isStatic(path))];
  } catch (error) {
    // Too many files to list. What is missed here is stored when a page uses it.
    if (error instanceof UserError) return known;
    throw error;
  }
}

/** The paths within a static folder that a template may be naming, as a URL or through a helper such as `url_for`. */
export function namedInTemplates(root: string, config: Config): Set<string> {
  const { read } = fileReader(root);
  const names = templatesOf(root, config).flatMap((path) => read(path)?.match(FILE_NAME) ?? []);
  return new Set(names.filter((name) => !/^(https?:)?\/\//.test(name)).flatMap(endingsOf));
}
