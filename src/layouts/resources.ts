import type { Template } from "./syntax/index.ts";
import type { Attribute, TagToken } from "./syntax/tokens.ts";
import { attribute } from "./tags.ts";

/** A stylesheet, script or font that a template's tag loads. */
export interface Resource {
  file: Template;
  tag: TagToken;
  url: Attribute;
}

export const tagsIn = (file: Template): TagToken[] => file.tokens.filter((token) => token.kind === "tag");

export const isStylesheet = (tag: TagToken): boolean =>
  tag.name === "link" && (/\bstylesheet\b/i.test(attribute(tag, "rel")) || attribute(tag, "as") === "style");

function urlAttribute(tag: TagToken): Attribute | undefined {
  if (tag.name === "script") return tag.attributes.src;
  const preloads = attribute(tag, "rel") === "modulepreload" || /^(?:script|font)$/.test(attribute(tag, "as"));
  return isStylesheet(tag) || (tag.name === "link" && preloads) ? tag.attributes.href : undefined;
}

export const resourcesOf = (templates: Template[]): Resource[] =>
  templates.flatMap((file) =>
    tagsIn(file).flatMap((tag) => {
      const url = urlAttribute(tag);
      return url ? { file, tag, url } : [];
    }),
  );

/** A `<script>` or `<style>` with what it holds. In Pug that is the lines indented under it. */
export function withContent({ text, syntax }: Template, { start, end }: TagToken): string {
  if (syntax !== "pug") return text.slice(start, end);
  const depth = start - text.lastIndexOf("\n", start) - 1;
  const length = text.slice(end).search(new RegExp(`\\n[ \\t]{0,${depth}}\\S`));
  return text.slice(start, length < 0 ? undefined : end + length);
}
