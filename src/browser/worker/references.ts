import type { Purpose } from "./job.ts";

// The files that a page or a stylesheet names. A worker has no HTML parser, so this goes by patterns.

export interface Reference {
  url: string;
  purpose: Purpose;
}

/** A stylesheet may name far more than any page uses. */
const MAX_PER_STYLESHEET = 16;
const SMALL_A = 0x61;

function resolve(found: { url?: string | undefined; purpose: Purpose }[], base: string): Reference[] {
  return found.flatMap(({ url, purpose }) => {
    try {
      const { protocol, href } = new URL(url ?? "data:", base);
      return protocol.startsWith("http") ? [{ url: href, purpose }] : [];
    } catch {
      return [];
    }
  });
}

export function attribute(tag: string, name: string): string | undefined {
  const found = RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|([^\\s>]+))`, "i").exec(tag);
  const value = found?.[1] ?? found?.[2] ?? found?.[3];
  const decoded = value?.replace(/&#(x?[\da-f]+);/gi, (_, code) => String.fromCharCode(Number(`0${code}`)));
  return decoded?.replaceAll("&amp;", "&").trim() || undefined;
}

function referencesOfTag(tag: string): { url: string | undefined; purpose: Purpose }[] {
  if (/^<script/i.test(tag)) return [{ url: attribute(tag, "src"), purpose: "script" }];
  if (/^<link/i.test(tag)) {
    const rel = attribute(tag, "rel") ?? "";
    if (/modulepreload/i.test(rel)) return [{ url: attribute(tag, "href"), purpose: "script" }];
    return /stylesheet/i.test(rel) ? [{ url: attribute(tag, "href"), purpose: "style" }] : [];
  }
  const choices = attribute(tag, "srcset")?.split(/,\s+/) ?? [];
  const urls = [attribute(tag, "src"), ...choices.map((choice) => choice.split(/\s/)[0])];
  return urls.map((url) => ({ url, purpose: "image" }));
}

export function referencesInHtml(html: string, pageUrl: string): Reference[] {
  const markup = html.replace(/<!--[\s\S]*?-->|(<script\b[^>]*>)[\s\S]*?<\/script>/gi, "$1");
  const base = resolve(
    [{ url: attribute(/<base\s[^>]*>/i.exec(markup)?.[0] ?? "", "href"), purpose: "page" }],
    pageUrl,
  );
  const tags = markup.match(/<(script|link|img)\s[^>]*>|<source\s[^>]*srcset[^>]*>/gi) ?? [];
  return resolve(tags.flatMap(referencesOfTag), base[0]?.url ?? pageUrl);
}

const urlsIn = (css: string): string[] => [...css.matchAll(/url\(\s*["']?([^"')]+)/gi)].map(([, url]) => url as string);

/** A font comes in many subsets. The others are stored when a page uses them. */
function coversLatin(fontFace: string): boolean {
  const ranges = [...fontFace.matchAll(/U\+([\da-f]+)(?:-([\da-f]+))?/gi)];
  const covers = ([, from = "", to = from]: RegExpMatchArray): boolean =>
    Number.parseInt(from, 16) <= SMALL_A && SMALL_A <= Number.parseInt(to, 16);
  return ranges.length === 0 || ranges.some(covers);
}

export function referencesInCss(css: string, sheetUrl: string): Reference[] {
  const FONT_FACE = /@font-face\s*\{[^}]*\}/gi;
  const IMPORT = /@import\s*(?:url\(\s*)?["']?([^"')\s]+)[^;]*;/gi;
  const rules = css.replace(/\/\*[\s\S]*?\*\//g, "");
  const sheets = [...rules.matchAll(IMPORT)].map(([, url]) => ({ url, purpose: "style" as const }));
  const fonts = (rules.match(FONT_FACE) ?? []).filter(coversLatin).map((face) => {
    const urls = urlsIn(face);
    return {
      url: urls.find((url) => url.includes("woff2")) ?? urls.find((url) => !url.includes(".eot")),
      purpose: "font" as const,
    };
  });
  const images = urlsIn(rules.replace(FONT_FACE, "").replace(IMPORT, "")).map((url) => ({
    url,
    purpose: "image" as const,
  }));
  return resolve([...sheets, ...fonts, ...images], sheetUrl).slice(0, MAX_PER_STYLESHEET);
}
