import { captures, isTest, type Source } from "../files/source-text.ts";
import type { FileIndex } from "../files/types.ts";

const SET_BY_SERVER = /(?:\.cookie|\.setCookie|\.set_cookie)\(\s*(?:key\s*=\s*)?["'`]([\w.-]+)["'`]\s*[,)]/g;
const SET_BY_HEADER = /["'`]set-cookie["'`]\]?\s*[,:=]\s*\[?\s*f?["'`]([\w.-]+)=/gi;
const SET_BY_PAGE = /\bdocument\.cookie\s*=\s*["'`]([\w.-]+)=/g;
const BROWSER_FILE = /(?<!\.min)\.([cm]?[jt]sx?|html?|ejs|eta|pug|hbs|handlebars|mustache|njk|liquid|j2|jinja2?)$/;
const NOT_THE_APPS = /(^|\/)(pwa|vendor|docs?|examples?)\//;

/** "user" in a cookie's name suggests a sign-in, except in these. */
export const USER_PREFERENCE =
  /\buser[-_]?(lang(uage)?|locale|theme|tz|time_?zone|currency|country|pref(erence)?s?)\b/gi;
const CREDENTIAL =
  /user|token|jwt|auth|sess|secret|passw|login|logged|sign|remember|credential|ticket|cart|basket|admin|account|member|customer|visitor|guest|email|ident|access|role/;
/** These count only at the end of a name. */
const CREDENTIAL_WORD = /(^|[^a-z])(me|who|owner|player|nick|pin|otp|code|pass|pwd?)$|(id|key|name)$/;

function looksLikeCredential(name: string): boolean {
  const words = name
    .replace(USER_PREFERENCE, "")
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .toLowerCase();
  return CREDENTIAL.test(words) || CREDENTIAL_WORD.test(words);
}

/** The cookies that the app's server code, scripts and templates set by name, less any that may identify someone. */
export function ownCookies(sources: Source[], files: FileIndex): string[] {
  const pages = files.paths.filter((path) => BROWSER_FILE.test(path) && !NOT_THE_APPS.test(path) && !isTest(path));
  const names = [
    ...sources.flatMap(({ code }) => [SET_BY_SERVER, SET_BY_HEADER, SET_BY_PAGE].flatMap((set) => captures(code, set))),
    ...pages.flatMap((path) => captures(files.read(path) ?? "", SET_BY_PAGE)),
  ];
  return [...new Set(names)].filter((name) => !looksLikeCredential(name)).sort();
}
