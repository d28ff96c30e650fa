import type { StaticMount } from "../config/types.ts";
import type { Source } from "../files/source-text.ts";
import type { FileReader } from "../files/types.ts";
import { urlOf } from "../layouts/facts.ts";
import { isStylesheet, resourcesOf, tagsIn, withContent } from "../layouts/resources.ts";
import type { Template } from "../layouts/syntax/index.ts";
import { servedFile } from "./served.ts";

/** The CSS that these templates use and the project holds: the files they link, then their `<style>` tags. */
export function stylesOf(files: FileReader, templates: Template[], mounts: StaticMount[]): Source[] {
  const paths = resourcesOf(templates)
    .filter(({ tag }) => isStylesheet(tag))
    .flatMap(({ url }) => servedFile(files.root, mounts, urlOf(url, mounts) ?? "") ?? []);
  const linked = [...new Set(paths)].map((path) => ({ path, code: files.read(path) ?? "" }));
  const inline = templates.flatMap((file) =>
    tagsIn(file)
      .filter(({ name }) => name === "style")
      .map((tag) => ({ path: file.path, code: withContent(file, tag).replace(/^<style[^>]*>|^style.*/i, "") })),
  );
  return [...linked, ...inline].map(({ path, code }) => ({ path, code: code.replace(/\/\*[\s\S]*?(?:\*\/|$)/g, "") }));
}
