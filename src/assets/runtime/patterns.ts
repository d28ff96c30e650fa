import type { Config } from "../../config/types.ts";
import { isFullUrl, underBase } from "../../config/urls.ts";
import { escapeRegExp } from "../../files/source-text.ts";

// The expressions made here are read by JavaScript and by Python, so they keep to what both understand.

export const NEVER = "(?!)";

/** As a browser would send it: under the base, and percent-encoded. */
export function toUrl(base: string, path: string): string {
  const url = underBase(base, path);
  if (isFullUrl(url)) return url.replace(/[^\x21-\x7e]+/g, encodeURI);
  const { pathname, search } = new URL(`http://app${url}`);
  return pathname + search;
}

/** Matches any of them whole. `*` is any run of characters, slashes included. */
export function namesToRegExp(names: string[]): string {
  const sources = names.map((name) => name.split(/\*+/).map(escapeRegExp).join(".*"));
  return sources.length > 0 ? `^(?:${sources.join("|")})$` : NEVER;
}

/** Matches a URL without its query. */
export const patternsToRegExp = (base: string, patterns: string[]): string =>
  namesToRegExp(patterns.map((pattern) => toUrl(base, pattern)));

export function extensionsToRegExp(extensions: string[], anyOrigin: boolean): string {
  const eitherCase = (extension: string): string =>
    escapeRegExp(extension).replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
  return `${anyOrigin ? "" : "^/.*"}\\.(?:${extensions.map(eitherCase).join("|")})$`;
}

export const collectionPath = (base: string, url: string): string => toUrl(base, url).replace(/\/?(\?.*)?$/, "");

/** A collection's list and items are outbox routes too. */
export function outboxRegExp({ app: { base }, outbox }: Config): string | undefined {
  if (!outbox) return undefined;
  const lists = outbox.collections.map(({ url }) => collectionPath(base, url));
  return patternsToRegExp(base, [...outbox.routes, ...lists.flatMap((list) => [list, `${list}/*`])]);
}
