import type { IncomingHttpHeaders } from "node:http";
import { asGuess } from "./guesses.ts";

/** Express's or Fastify's request; cast it to reach the rest. */
export interface AppRequest {
  headers: IncomingHttpHeaders;
  session?: unknown;
  user?: unknown;
}

/** Something that stays the same for one person, or nothing if nobody is signed in. */
export type Viewer = string | number | null | undefined;

const HARMLESS_COOKIE = new RegExp(
  [
    "csrf|xsrf|consent|^cookie_?(law|yes|notice|banner)|^cookielawinfo|^optanon|^cc_cookie$",
    "^(_ga|_gid|_gat|_gcl|__utm|_fb[pc]|_hj|_pk_|_cl[cs]k|_uet|ajs_|amp_|mp_|ph_)",
    "^(__cf|_cfuvid|cf_clearance|awsalb|awselb|arraffinity|gclb|heroku-session-affinity|pwa-push$)",
    "^(lang|language|locale|i18n|i18next|tz|timezone|theme|color[-_]?(scheme|mode)|dark[-_]?mode)$",
  ].join("|"),
  "i",
);
const HARMLESS_SESSION_KEY = /csrf|^(cookie|flash|messages|returnTo|lang|language|locale|theme|__ts)$/i;
const SESSION_COOKIE = /^(connect\.sid|sessionId|session|express:sess)(\.sig)?$/;
const USER_KEYS = ["passport", "userId", "user_id", "userid", "uid", "user", "username", "email"];
const ID_FIELDS = ["id", "_id", "uuid", "sub", "userId", "user", "username", "email"];

/** A value that is long and dense enough to be a random token. */
const TOKEN = /=.*[\w+/-]{20}/;

export function field(holder: unknown, key: string): unknown {
  return typeof holder === "object" && holder !== null ? Reflect.get(holder, key) : undefined;
}

/** A session's values. @fastify/secure-session keeps them behind `data()`, even after `delete()`. */
function sessionData(request: AppRequest): object {
  const data = field(request.session, "data");
  if (typeof data !== "function") return request.session ?? {};
  return field(request.session, "deleted") ? {} : data.call(request.session);
}

/** The id within a user record or, if it has none, the whole record as a guess. */
export function idOf(user: unknown): Viewer {
  if (user === undefined || user === null || user === false || user === "") return null;
  if (typeof user !== "object") return String(user);
  for (const name of ID_FIELDS) {
    const value = field(user, name);
    // Database ids are often objects that print as the id.
    const id = typeof value === "object" && String(value) === "[object Object]" ? idOf(value) : value;
    if (id !== undefined && id !== null) return String(id);
  }
  const whole = JSON.stringify(user);
  return whole === "{}" ? null : asGuess(whole);
}

/** Whoever the session names under the first of these keys that is set. */
export function sessionUser(request: AppRequest, keys: string[]): Viewer {
  const data = sessionData(request);
  for (const key of keys) {
    const id = idOf(field(data, key));
    if (id !== null) return id;
  }
  return null;
}

/** Remembers up to a thousand results, since the same visitors come again and again. */
export function remembered<Result>(work: (input: string) => Result): (input: string) => Result {
  const results = new Map<string, Result>();
  return (input) => {
    let result = results.get(input);
    if (result === undefined) {
      if (results.size >= 1000) results.clear();
      result = work(input);
      results.set(input, result);
    }
    return result;
  };
}

const nameOf = (cookie: string): string => cookie.split("=", 1)[0] ?? "";

const tellingIn = remembered((header) =>
  header
    .split(/;\s*/)
    .filter((cookie) => /=./.test(cookie) && !HARMLESS_COOKIE.test(nameOf(cookie)))
    .sort(),
);

/** The cookies that might say who is signed in. */
export function tellingCookies({ headers }: AppRequest): readonly string[] {
  return tellingIn(headers.cookie ?? "");
}

const guessedFrom = new WeakMap<AppRequest, string[]>();

/** The cookies that the last guess for this request rested on. Undefined if it rested on more, or none was made. */
export const cookiesBehindGuess = (request: AppRequest): string[] | undefined => guessedFrom.get(request);

function guessFromCookies(request: AppRequest, cookies: string[], id: string): Viewer {
  guessedFrom.set(request, cookies);
  if (cookies.length === 0) return null;
  // Random tokens cannot be searched for, so they need no key.
  return cookies.every((cookie) => TOKEN.test(cookie)) ? id : asGuess(id);
}

/** Fails closed: any session value or cookie that is not known to be harmless, or named here, is taken for a sign-in. */
export function guessViewer(request: AppRequest, harmlessCookies: readonly string[] = []): Viewer {
  guessedFrom.delete(request);
  const telling = tellingCookies(request).filter((cookie) => !harmlessCookies.includes(nameOf(cookie)));
  if (!request.session) return guessFromCookies(request, telling, telling.join(";")) ?? idOf(request.user);
  const user = sessionUser(request, USER_KEYS) ?? idOf(request.user);
  if (user !== null) return user;

  const sessionId = field(request.session, "id") ?? field(request.session, "sessionId");
  const cookies = telling.filter(
    (cookie) => !SESSION_COOKIE.test(nameOf(cookie)) && !(sessionId && cookie.includes(`${sessionId}`)),
  );
  const values = Object.entries(sessionData(request)).filter(
    ([key, value]) => !HARMLESS_SESSION_KEY.test(key) && idOf(value) !== null,
  );
  const id = JSON.stringify([cookies, values]);
  return values.length > 0 ? asGuess(id) : guessFromCookies(request, cookies, id);
}
