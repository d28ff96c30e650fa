import type { Template } from "./syntax/index.ts";
import { readPugAttributes } from "./syntax/pug-attributes.ts";
import { viewNamed } from "./values.ts";

/** A form that is sent by POST. */
export interface Form {
  path: string;
  /** Its URL with `*` for whatever is computed; empty if it posts to its own page or names a view. */
  action: string;
  /** The view that it names. */
  view: string | undefined;
  hasPassword: boolean;
}

const COMPUTED = /\{\{[\s\S]*?\}\}+|\{%[\s\S]*?%\}|<%[\s\S]*?%>|[#$]\{[^}]*\}/g;
const HTML_FORM = /<form\b((?:<%[\s\S]{0,500}?%>|[^>]){0,2000})>/gi;
const ACTION =
  /\b(?:action|hx-post)\s*=\s*(?:"((?:\{[{%].*?[}%]\}|<%.*?%>|[^"])*)"|'((?:\{[{%].*?[}%]\}|<%.*?%>|[^'])*)'|(\{[{%].*?[}%]\}|[^\s>]+))/i;
/** Bootstrap-Flask, Flask-Bootstrap and crispy-forms print a whole POST form. */
const FORM_MACRO = /\{\{-?\s*(?:\w+\.)?(?:render|quick)_form\(([^}]*)|\{%\s*crispy\s/g;

function formOf(path: string, written: string, content: string): Form {
  const view = viewNamed(written);
  const action =
    view || /^(?:\.|\{\{\s*request\.(?:get_full_)?path\s*\}\})$/.test(written)
      ? ""
      : written
          .replace(COMPUTED, "*")
          .replace(/[?#].*/, "")
          .trim();
  return { path, action, view, hasPassword: /password/i.test(content) };
}

/** `"/notes/" + note.id` as "/notes/*". */
const fromExpression = (code: string): string =>
  code
    .replace(COMPUTED, "*")
    .split("+")
    .map((part) => /^\s*(["'`])(.*)\1\s*$/.exec(part)?.[2] ?? "*")
    .join("");

function pugForms({ path, text }: Template): Form[] {
  return [...text.matchAll(/^[ \t]*form(?:[.#][\w-]+)*\(/gm)].flatMap(({ 0: opener, index }) => {
    const { attributes, end } = readPugAttributes(text, index + opener.length - 1);
    const { method, action } = attributes;
    if (method?.value.toLowerCase() !== "post") return [];
    const written = action && !action.literal ? fromExpression(action.value) : (action?.value ?? "");
    return formOf(path, written, text.slice(end).split(/^[ \t]*form\b/m, 1)[0] ?? "");
  });
}

export function formsIn(template: Template): Form[] {
  if (template.syntax === "pug") return pugForms(template);
  const text = template.text.replace(/<!--[\s\S]*?-->|\{#[\s\S]*?#\}/g, "");
  const written = [...text.matchAll(HTML_FORM)].flatMap(({ 1: attributes = "", index }) => {
    if (!/\bmethod\s*=\s*["']?post|\bhx-post\b/i.test(attributes)) return [];
    const action = ACTION.exec(attributes)?.slice(1).join("") ?? "";
    return formOf(template.path, action, text.slice(index).split(/<\/form/i, 1)[0] ?? "");
  });
  const printed = [...text.matchAll(FORM_MACRO)]
    .filter(([macro]) => !macro.includes("crispy") || written.length === 0)
    .map(([, given = ""]) => formOf(template.path, /action\s*=\s*(url_for.*)/.exec(given)?.[1] ?? "", ""));
  return [...written, ...printed];
}
