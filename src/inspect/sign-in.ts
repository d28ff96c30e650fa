import type { Source } from "../files/source-text.ts";
import type { FileIndex } from "../files/types.ts";
import { ownCookies, USER_PREFERENCE } from "./own-cookies.ts";
import type { SignIn } from "./types.ts";

// Flask-Security, Flask-User and Flask-AppBuilder are built on Flask-Login.
const FLASK_LOGIN = /\bLoginManager\s*\(|^[ \t]*(from|import)\s+flask_(security|user|appbuilder)\b/m;
const DJANGO = /["']django\.contrib\.auth\.middleware\.AuthenticationMiddleware/;
const PASSPORT =
  /[pP]assport\w*\.(session|secureSession|serializeUser|registerUserSerializer)\(|passport\.authenticate\(\s*.session/;
const TOKEN_COOKIE =
  /\bset_access_cookies\(|(\.cookie|setCookie|set_cookie)\(\s*(key\s*=\s*)?["'`][\w-]*(token|jwt|auth|user|session)/i;
const CSRF_COOKIE = /["'`][\w-]*[cx]srf[\w-]*/gi;
const OTHER_SIGN_IN =
  /jsonwebtoken|\bjwt\b|flask_jwt|fastapi_(users|login)|OAuth2Password|HTTPBasic|AuthenticationMiddleware|passlib|passport|bcrypt|argon2|password_hash|basic-?auth|httpauth|openid|oidc|auth0|authlib|flask_dance|@clerk|better-auth|@auth\/|keycloak|login_required|\b(def|class) (log|sign)_?in|["'`]\/(\w+\/)?\W?(log|sign)[-_]?in\b/i;
/** An app may use OAuth only to call an API as itself. It signs people in if they are sent back to it. */
const OAUTH_RETURN =
  /\/callback|redirect_?ur[il]|callback_?ur[il]|authori[sz](ed|e_redirect|ation_(url|code))|oauth2?[-_]proxy/i;
/** A key that is a constant, whose name is then the only hint. */
const CONSTANT_KEY = /session\[\s*(?:\w+\.)?(\w+)\s*\]\s*=(?!=)/g;

const SESSION_WRITE =
  /session(?: as \w+\))?[!?]?(?:\.(\w+)|\[\s*["'`]([\w.-]+)["'`]\s*\])\s*=(?!=)|session\.set\(\s*["'`]([\w.-]+)["'`]/g;
const WHO =
  /^(current|logged(in)?|auth(enticated)?|session|active)?(user|account|member|customer|admin|student|teacher|employee|staff|doctor|patient|usuario)(id|name|email|info|data)?$|^uid$/;
const PERHAPS_WHO = /^(id|email|login|profile|identity|principal|sub)$/;
const WHETHER = /^(is|user|admin)?(logged(in)?|logined|signedin|auth(enticated|ori[sz]ed)?|admin)$/;
const HOUSEKEEPING = /^(permanent|modified|cart|lang(uage)?|locale|theme|next|returnto|state|flash|messages?)$|csrf/;
const LIBRARY_LOGIN = /\blogin_user\(|\b(auth_)?login\(\s*(self\.)?request|\.log[iI]n\(|\.authenticate\(/;

const matching = (pattern: RegExp) => (key: string) => pattern.test(key.toLowerCase().replace(/[^a-z]/g, ""));

function keysWritten(sources: Source[]): string[] {
  const writes = sources.flatMap(({ code }) => [...code.matchAll(SESSION_WRITE)]);
  return [...new Set(writes.map((match) => match[1] ?? match[2] ?? match[3] ?? ""))];
}

/** The keys that say who is signed in. None if we cannot be sure. */
function viewerKeys(written: string[]): string[] {
  const flags = written.filter(matching(WHETHER));
  // A flag says that someone is signed in, but cannot tell two people apart.
  const sure = written.filter((key) => matching(WHO)(key) && !flags.includes(key));
  const likely = written.filter(matching(PERHAPS_WHO));
  const keys = [...sure, ...likely, ...flags];
  const unexplained = written.some((key) => !keys.includes(key) && !matching(HOUSEKEEPING)(key));
  return sure.length > 0 || (likely.length > 0 && (flags.length > 0 || !unexplained)) ? keys : [];
}

/** A wrong guess could show one person's pages to another, so mixed signs give "unknown", which fails closed. */
export function findSignIn(sources: Source[], files: FileIndex): SignIn {
  const has = (pattern: RegExp): boolean => sources.some(({ code }) => pattern.test(code));
  const signsIn = (key: string): boolean => matching(WHO)(key) || matching(WHETHER)(key);
  const setsToken = ({ code }: Source): boolean =>
    TOKEN_COOKIE.test(code.replace(CSRF_COOKIE, "").replace(USER_PREFERENCE, ""));
  if (sources.some(setsToken)) return { kind: "unknown" };

  const library = has(FLASK_LOGIN)
    ? "flask-login"
    : has(PASSPORT)
      ? "passport"
      : has(DJANGO)
        ? "django-auth"
        : undefined;
  if (library) {
    const bypassing = sources.filter(({ code }) => !LIBRARY_LOGIN.test(code));
    return { kind: keysWritten(bypassing).some(signsIn) ? "unknown" : library };
  }
  const written = keysWritten(sources);
  const keys = viewerKeys(written);
  if (keys.length > 0) return { kind: "session", keys };
  const constants = sources.flatMap(({ code }) =>
    [...code.matchAll(CONSTANT_KEY)].map(([, name = ""]) => name.replace(/^session_|_?key$/gi, "")),
  );
  const hinted = [...written, ...constants].some((key) => signsIn(key) || matching(PERHAPS_WHO)(key));
  return hinted || has(OTHER_SIGN_IN) || (has(/oauth/i) && has(OAUTH_RETURN))
    ? { kind: "unknown" }
    : { kind: "none", cookies: ownCookies(sources, files) };
}
