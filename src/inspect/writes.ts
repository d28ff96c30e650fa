import { escapeRegExp } from "../files/source-text.ts";
import type { Route } from "../frameworks/types.ts";
import { type Form, formsIn } from "../layouts/forms.ts";
import { endingsOf, withoutExtension } from "../layouts/names.ts";
import type { Template } from "../layouts/syntax/index.ts";
import type { Token } from "../layouts/syntax/tokens.ts";
import type { Writes } from "./types.ts";

/** Signing in, out or up, and passwords. Sent later, such a write would do harm or make no sense; so would a payment. */
const NEVER_LATER =
  /(?<![a-z])(?:log|sign)[-_]?(?:in|out|off|on|up)|(?:user|admin)[-_]?(?:log|sign)[-_]?(?:in|out|up)|regist(?:er|ration|ro)|passw|pwd|forgot|reset|recover|auth(?!ors?(?![a-z]))|session|token|(?<![a-z])(?:t?otp|2fa|mfa|sso|exit|pay(?:ments?)?|search)(?![a-z])|verif|checkout|(?<![a-z])charge|accounts?.(?:delete|close)|delete.?account|change.?e?mail|e?mail.change/i;

const rendersTemplate = ({ handler }: Route, path: string): boolean =>
  [path, withoutExtension(path)]
    .flatMap(endingsOf)
    .some((name) => handler.includes(`"${name}"`) || handler.includes(`'${name}'`));

/** Where a form posts: its own URL, that of the view it names, or that of the page it is on. */
function targetsOf({ action, view, path }: Form, routes: Route[], templates: Template[]): string[] {
  if (action) return /^\/(?!\/)/.test(action) ? [action.replace(/\*+/g, "*")] : [];
  const isNamed = ({ name }: Route): boolean => name === view || (view?.[0] === "." && name?.endsWith(view) === true);
  const includes = (token: Token): boolean =>
    token.kind === "include" && token.names.some((name) => path.endsWith(`/${name}`));
  const hosts = view ? [] : [path, ...templates.filter(({ tokens }) => tokens.some(includes)).map((host) => host.path)];
  const pages = routes.filter((route) => (view ? isNamed(route) : hosts.some((host) => rendersTemplate(route, host))));
  return pages
    .map(({ pattern }) => pattern)
    .filter((pattern) => routes.some((route) => route.writes && route.pattern === pattern));
}

const covers = (pattern: string, url: string): boolean =>
  new RegExp(`^${pattern.split("*").map(escapeRegExp).join(".*")}$`).test(url);

/** The writes that could wait for a connection: the targets of POST forms, and JSON lists that can be added to. */
export function findWrites(templates: Template[], routes: Route[]): Writes {
  const forms = templates.flatMap(formsIn).map((form) => ({ ...form, targets: targetsOf(form, routes, templates) }));
  const writing = routes.filter(({ writes }) => writes);
  const barred = [
    ...forms.flatMap(({ hasPassword, targets }) => targets.filter((url) => hasPassword || NEVER_LATER.test(url))),
    ...writing
      .filter(
        ({ pattern, name, handler, admin }) =>
          admin ||
          NEVER_LATER.test(`${pattern} ${name}`) ||
          /password|logout|session\.(?:clear|destroy)\(/i.test(handler),
      )
      .map(({ pattern }) => pattern),
  ];
  // `*` matches slashes too, so "/users/*" would take in "/users/login".
  const isSafe = (pattern: string): boolean => pattern !== "/*" && !barred.some((url) => covers(pattern, url));

  const lists = routes.filter(
    ({ reads, json, pattern }) =>
      reads && json && /^[^*]+[^*/]$/.test(pattern) && writing.some((route) => route.pattern === pattern),
  );
  const safeLists = (json: Route["json"]): string[] =>
    lists.flatMap((list) =>
      list.json === json && isSafe(list.pattern) && isSafe(`${list.pattern}/*`) ? list.pattern : [],
    );
  // A list inside an object needs its "key" in the config, so only its writes are offered.
  const wrapped = safeLists("object").flatMap((url) => [url, `${url}/*`]);
  const patterns = [...new Set([...forms.flatMap(({ targets }) => targets).filter(isSafe), ...wrapped])];
  return {
    routes: patterns.filter((url) => !patterns.some((other) => other !== url && covers(other, url))).sort(),
    collections: [...new Set(safeLists("list"))].sort(),
  };
}
