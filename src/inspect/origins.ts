import { captures, type Source } from "../files/source-text.ts";
import { resourcesOf, tagsIn, withContent } from "../layouts/resources.ts";
import type { Template } from "../layouts/syntax/index.ts";
import { attribute } from "../layouts/tags.ts";
import { isAnalyticsOrAdverts, mustBeLive } from "../layouts/third-parties.ts";
import type { OtherOrigin } from "./types.ts";

/** The whole host must be written out. The rest of the URL may be computed. */
const OTHER_SITE = /^["'`]?\s*(https?:)?(\/\/[\w-]+(?:\.[\w-]+)+(?::\d+)?(?:[/?][^\s"'`]*|$))/i;
const DEVELOPMENT_HOST = /^(?:127\.|0\.0\.0\.0$)|\.(?:localhost|local|test)$/;

const MAPPED = /:\s*["']([^"']+)/g;
const IMPORTED = /\b(?:from|import)\s*\(?\s*["']([^"']+)/g;
const CSS_IMPORTED = /@import\s*(?:url\()?\s*["']?([^"')\s]+)/gi;
const CSS_FONT = /url\(\s*["']?([^"')\s]+\.(?:woff2?|[ot]tf)\b)/gi;

const BOOTSTRAP_LOCAL = /BOOTSTRAP_SERVE_LOCAL\W{1,8}True/;

/** Extensions that print the tags themselves, with the CDN that each uses unless the app's code says otherwise. */
const EXTENSIONS = [
  { sign: /\bbootstrap\.load_(?:css|js)\(/, url: "https://cdn.jsdelivr.net", unless: BOOTSTRAP_LOCAL },
  { sign: /extends\s+["']bootstrap\/base\.html/, url: "https://cdnjs.cloudflare.com", unless: BOOTSTRAP_LOCAL },
  { sign: /\bmoment\.include_moment\((?![^)]*(?:local_js|no_js))/, url: "https://cdnjs.cloudflare.com" },
  { sign: /\bmoment\.include_jquery\((?![^)]*local_js)/, url: "https://code.jquery.com" },
];

function moduleUrls(file: Template): string[] {
  return tagsIn(file).flatMap((tag) => {
    const type = tag.name === "script" ? attribute(tag, "type") : "";
    if (type === "importmap") return captures(withContent(file, tag), MAPPED);
    return type === "module" ? captures(withContent(file, tag), IMPORTED) : [];
  });
}

function extensionUrls({ text }: Template, sources: Source[]): string[] {
  const live = text.replace(/\{#[\s\S]*?#\}|<!--[\s\S]*?-->/g, "");
  return EXTENSIONS.filter(
    ({ sign, unless }) => sign.test(live) && !(unless && sources.some(({ code }) => unless.test(code))),
  ).map(({ url }) => url);
}

function originToKeep(written: string): string | undefined {
  const [, scheme = "https:", rest] = OTHER_SITE.exec(written) ?? [];
  const url = scheme + rest;
  if (!rest || !URL.canParse(url) || isAnalyticsOrAdverts(url) || mustBeLive(url)) return undefined;
  const { origin, hostname } = new URL(url);
  return DEVELOPMENT_HOST.test(hostname) ? undefined : origin;
}

/** The other sites that the pages take styles, scripts and fonts from, each with the first file that names it. */
export function findOrigins(templates: Template[], styles: Source[], sources: Source[]): OtherOrigin[] {
  const inTemplates = templates.map((file) => ({
    where: file.path,
    urls: [...resourcesOf([file]).map(({ url }) => url.value), ...moduleUrls(file), ...extensionUrls(file, sources)],
  }));
  const inStyles = styles.map(({ path, code }) => ({
    where: path,
    urls: [...captures(code, CSS_IMPORTED), ...captures(code, CSS_FONT)],
  }));
  const found = new Map<string, OtherOrigin>();
  for (const { where, urls } of [...inTemplates, ...inStyles]) {
    for (const origin of urls.map(originToKeep)) if (origin && !found.has(origin)) found.set(origin, { origin, where });
  }
  return [...found.values()].sort((a, b) => (a.origin < b.origin ? -1 : 1));
}
