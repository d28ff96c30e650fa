import { looksOneTime } from "../../shared/one-time.ts";
import { SECOND } from "../../shared/time.ts";
import { BACKGROUND } from "../background.ts";
import { header, STATUS } from "../http.ts";
import { settings } from "../scope.ts";
import { type Entry, getNote } from "./database.ts";
import { type Draft, replaceInBody, TOKEN_NAME } from "./entry.ts";

const TOKEN_TIMEOUT = 15 * SECOND;
/** Anything shorter is some other field with a like name. */
const MIN_TOKEN_LENGTH = 8;

/** From a hidden field or a meta tag, or else from a script, an attribute or JSON. */
function findToken(text: string): string | undefined {
  const tag = text.match(/<(input|meta)\b[^>]*>/gi)?.find((candidate) => {
    const name = /\bname=["']?([^"'\s>]+)/.exec(candidate)?.[1] ?? "";
    return TOKEN_NAME.test(name) && !/param|header/i.test(name);
  });
  const quoted = tag
    ? /\b(?:value|content)=["']?([^"'\s>]+)/.exec(tag)
    : /(?:[cx]srf[\w-]*|^\{\s*"token)["']?\s*[:=,]\s*["']([^"'\s]{16,})/i.exec(text);
  // Templates escape the punctuation of base64.
  return quoted?.[1]?.replace(/&#(x?\w+);/g, (_, code) => String.fromCharCode(Number(`0${code}`)));
}

async function freshToken(entry: Entry): Promise<string | undefined> {
  const pages = [entry.page, location.origin + settings.base].filter((url) => url && !looksOneTime(url));
  for (const url of new Set([await getNote<string>("tokenUrl"), ...pages])) {
    if (!url) continue;
    const response = await fetch(url, {
      cache: "no-store",
      headers: BACKGROUND,
      signal: AbortSignal.timeout(TOKEN_TIMEOUT),
    });
    if (response.status >= STATUS.badGateway) throw new Error("The server is away");
    // Some libraries hand scripts the token in a cookie.
    const cookie =
      entry.headers.some(([name]) => name === "x-xsrf-token") && (await self.cookieStore?.get("XSRF-TOKEN"));
    const token = cookie ? decodeURIComponent(cookie.value ?? "") : findToken(await response.text());
    if (token) return token;
  }
}

/** Tokens expire while a write waits. Rejects if the server cannot be reached. */
export async function refreshToken(entry: Entry, draft: Draft): Promise<void> {
  const url = new URL(draft.url);
  const carriers = [...entry.headers, ...entry.fields, ...url.searchParams].filter(
    ([name, value]) => TOKEN_NAME.test(name) && value.length >= MIN_TOKEN_LENGTH,
  );
  const token = carriers.length > 0 && (await freshToken(entry));
  if (!token) return;
  const encode = /urlencoded/.test(header(draft, "Content-Type")) ? encodeURIComponent : String;
  for (const [name, stale] of carriers) {
    if (entry.headers.some(([sent]) => sent === name)) draft.headers.set(name, token);
    if (url.searchParams.has(name)) url.searchParams.set(name, token);
    await replaceInBody(draft, encode(stale), encode(token));
  }
  draft.url = url.href;
}

declare const self: { cookieStore?: { get(name: string): Promise<{ value?: string } | null> } };
