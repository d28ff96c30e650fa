import { lineNumber } from "../edits/lines.ts";
import type { Problem } from "../errors.ts";
import { escapeRegExp, expressionAt, type Source, STRING_LITERAL } from "../files/source-text.ts";

interface Directive {
  name: string;
  /** As written. Undefined if it comes from something we cannot read. */
  value: string | undefined;
  offset: number;
}

/** What we load, and the directives that govern it, most specific first. */
const NEEDS: [string, string[]][] = [
  ["our page script", ["script-src-elem", "script-src", "default-src"]],
  ["the service worker", ["worker-src", "child-src", "script-src", "default-src"]],
  ["the manifest", ["manifest-src", "default-src"]],
  ["our requests to the server", ["connect-src", "default-src"]],
  ["the icons", ["img-src", "default-src"]],
];
const HELMET_DEFAULTS = ["default-src", "script-src", "img-src"];

const SETS_POLICY =
  /Content-Security-Policy(?!-Report)|helmet|contentSecurityPolicy|talisman|CSPMiddleware|ContentSecurityPolicyMiddleware/i;
const APP_WIDE = /helmet|talisman|after_(app_)?request|addHook|\bnext\(\)|http-equiv|def \w+\(resp(onse)?\b/i;
const REPORT_ONLY = /report_?only["']?\s*[:=]\s*true/i;
const NAME = "(?:default|script|worker|child|manifest|connect|img)(?:-src|Src)(?:-elem|Elem)?";
const AS_KEY = new RegExp(`\\b(${NAME})["']?\\s*:\\s*`, "g");
const IN_HEADER = new RegExp(
  `(?<=["'\`;\\s])(${NAME}) +(?![:=])((?:\\\\?'[\\w+/=\${}.()%-]+\\\\?'|[^;"'\`\\n])*)`,
  "g",
);
/** django-csp before version 4. */
const AS_SETTING = /^[ \t]*CSP_((?:DEFAULT|SCRIPT|WORKER|CHILD|MANIFEST|CONNECT|IMG)_SRC(?:_ELEM)?)\s*=\s*/gm;
const REPORT_ONLY_SETTING = /\b(?:SECURE_CSP|CONTENT_SECURITY_POLICY)_REPORT_ONLY\s*=\s*(?=\{)/;
/** The constants that Django and django-csp have for a policy's keywords. */
const KEYWORD = /\b(?:CSP\.)?(?:NONE|STRICT_DYNAMIC|UNSAFE_[A-Z]+)\b/g;
const ALLOWS_OWN_ORIGIN = /\bself\b|(^|[\s"'`[])(\*|https:)(?=$|[\s"'`\]])/i;

/** The expression with its variables written out. Undefined if one of them could hold anything. */
function spelledOut(code: string, expression: string, depth = 0): string | undefined {
  if (ALLOWS_OWN_ORIGIN.test(expression) || /nonce/i.test(expression)) return expression;
  const parts = (
    expression
      .replace(STRING_LITERAL, "")
      .replace(KEYWORD, "")
      .match(/[A-Za-z_$][\w$]*/g) ?? []
  ).map((name) => {
    const assigned = new RegExp(`\\b${escapeRegExp(name)}\\s*=\\s*`).exec(code);
    if (!assigned || depth > 2) return undefined;
    return spelledOut(code, expressionAt(code, assigned.index + assigned[0].length), depth + 1);
  });
  return parts.includes(undefined) ? undefined : [expression, ...parts].join(" ");
}

function directivesIn(code: string): Directive[] {
  const kebab = (name = ""): string => name.replace(/_|(?<=[a-z])(?=[A-Z])/g, "-").toLowerCase();
  const keys = [...code.matchAll(AS_KEY), ...code.matchAll(AS_SETTING)].map(({ 0: key, 1: name, index }) => ({
    name: kebab(name),
    value: spelledOut(code, expressionAt(code, index + key.length)),
    offset: index,
  }));
  const inline = [...code.matchAll(IN_HEADER)].map(({ 1: name, 2: value = "", index }) => ({
    name: kebab(name),
    value: value.trim() === "" || /(?<!nonce-\$?)\{|%s/.test(value) ? undefined : value,
    offset: index,
  }));
  return [...keys, ...inline];
}

function withoutReportOnly(code: string): string {
  const found = REPORT_ONLY_SETTING.exec(code);
  const policy = found && found[0] + expressionAt(code, found.index + found[0].length);
  return policy ? code.replace(policy, () => policy.replace(/./g, " ")) : code;
}

function problemsIn({ path, code }: Source): Problem[] {
  const directives = directivesIn(withoutReportOnly(code));
  if (code.search(AS_SETTING) >= 0 && !directives.some(({ name }) => name === "default-src")) {
    directives.push({ name: "default-src", value: "'self'", offset: 0 });
  }
  if (/helmet/i.test(code) && !/useDefaults["']?\s*:\s*false/.test(code)) {
    const unset = HELMET_DEFAULTS.filter((name) => !directives.some((item) => item.name === name));
    directives.push(...unset.map((name) => ({ name, value: "'self'", offset: 0 })));
  }
  const blocked = new Map<Directive, { what: string[]; add: string[] }>();
  for (const [what, chain] of NEEDS) {
    const governing = chain.map((name) => directives.filter((item) => item.name === name)).find((all) => all[0]) ?? [];
    // Of several policies in one file, the strict one is usually for uploads or an API.
    const directive =
      governing.find(({ value }) => value === undefined || ALLOWS_OWN_ORIGIN.test(value)) ?? governing[0];
    if (directive?.value === undefined) continue;
    const needsNonce = what === NEEDS[0]?.[0] && /strict.dynamic/i.test(directive.value);
    if (ALLOWS_OWN_ORIGIN.test(directive.value) && !needsNonce) continue;
    const entry = blocked.get(directive) ?? { what: [], add: [] };
    const own = chain[0]?.replace("-elem", "");
    entry.what.push(what);
    if (needsNonce) entry.add.push("remove 'strict-dynamic' or give the /pwa/register.js script tag your nonce");
    else entry.add.push(`allow 'self' in ${directive.name.endsWith("-elem") ? chain[0] : own}`);
    blocked.set(directive, entry);
  }
  const list = new Intl.ListFormat("en-GB");
  return [...blocked].map(([{ name, offset }, { what, add }]) => ({
    message: `The Content Security Policy's ${name} blocks ${list.format(what)}.`,
    where: `${path}:${lineNumber(code, offset)}`,
    remedy: `In that policy, ${list.format(add)}.`,
  }));
}

/**
 * Policies that would stop us. One from helmet, Talisman or a hook covers the pages, and is a
 * blocker. A header set anywhere else may cover a single route, so it only earns a warning.
 */
export function checkPolicies(sources: Source[]): { blockers: Problem[]; warnings: Problem[] } {
  const enforces = ({ code }: Source): boolean =>
    !REPORT_ONLY.test(code) && (SETS_POLICY.test(code) || (/csp|policy/i.test(code) && !/Report-Only/i.test(code)));
  const policies = sources.some(({ code }) => SETS_POLICY.test(code)) ? sources.filter(enforces) : [];
  const isLocal = ({ code }: Source): boolean =>
    /\bsandbox\b/.test(code) || (/Content-Security-Policy/i.test(code) && !APP_WIDE.test(code));
  return {
    blockers: policies.filter((source) => !isLocal(source)).flatMap(problemsIn),
    warnings: policies.filter(isLocal).flatMap(problemsIn),
  };
}
