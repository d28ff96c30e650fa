import { looksOneTime } from "../../shared/one-time.ts";
import { abortAfter, SECOND } from "../../shared/time.ts";
import { BACKGROUND } from "../background.ts";
import { header, STATUS } from "../http.ts";
import { settings, sw } from "../scope.ts";
import { type Draft, replaceInBody } from "./draft.ts";

/** Where a new token may be found, besides the home page. */
interface TokenSources {
  /** The page that made the write. */
  page: string;
  /** Where its scripts fetched theirs. */
  tokenUrl?: string | undefined;
}

export const TOKEN_NAME = /[cx]srf|^_token$|authenticity_token/i;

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

async function freshToken(
  { headers }: Draft,
  { page, tokenUrl }: TokenSources,
  controller: AbortController,
): Promise<string | undefined> {
  const pages = [page, location.origin + settings.base].filter((url) => url && !looksOneTime(url));
  let timer: number | undefined;
  for (const url of new Set([tokenUrl, sw.PWA_RELEASE?.tokenUrl, ...pages])) {
    if (!url) continue;
    clearTimeout(timer);
    timer = abortAfter(TOKEN_TIMEOUT, controller);
    const response = await fetch(url, { cache: "no-store", headers: BACKGROUND, signal: controller.signal });
    if (response.status >= STATUS.badGateway) throw new Error("The server is away");
    // Some libraries hand scripts the token in a cookie.
    const cookie = headers.has("X-XSRF-Token") && (await self.cookieStore?.get("XSRF-TOKEN"));
    const token = cookie ? decodeURIComponent(cookie.value ?? "") : findToken(await response.text());
    if (token) return token;
  }
}

/** Tokens expire while a write waits. Rejects if the server cannot be reached. */
export async function refreshToken(
  draft: Draft,
  fields: [string, string][],
  sources: TokenSources,
  controller = new AbortController(),
): Promise<void> {
  const url = new URL(draft.url);
  const carriers = [...draft.headers, ...fields, ...url.searchParams].filter(
    ([name, value]) => TOKEN_NAME.test(name) && value.length >= MIN_TOKEN_LENGTH,
  );
  const token = carriers.length > 0 && (await freshToken(draft, sources, controller));
  if (!token) return;
  const encode = /urlencoded/.test(header(draft, "Content-Type")) ? encodeURIComponent : String;
  for (const [name, stale] of carriers) {
    if ([...draft.headers.keys()].includes(name)) draft.headers.set(name, token);
    if (url.searchParams.has(name)) url.searchParams.set(name, token);
    await replaceInBody(draft, encode(stale), encode(token));
  }
  draft.url = url.href;
}

declare const self: { cookieStore?: { get(name: string): Promise<{ value?: string } | null> } };
