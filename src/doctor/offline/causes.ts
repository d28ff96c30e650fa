import { isDeepStrictEqual } from "node:util";
import type { RuleSettings, WorkerSettings } from "../../browser/protocol.ts";
import { BUILT_IN_PARAMETERS } from "../../browser/shared/parameters.ts";
import type { Exchange } from "../browser/traffic.ts";
import type { CacheAdditions, Cause, Setup } from "./types.ts";
import { isPersonal, stampOf } from "./viewer.ts";

// Why our worker has no copy of something, read from its settings and from the answer that the server gave.

/** Something that was not there offline. */
export interface Gap {
  /** The request that went unanswered. */
  wanted: Exchange;
  /** The same request while the server was there, perhaps with another query. */
  online: Exchange | undefined;
  /** The page that made it, as it came from the server. */
  page: Exchange | undefined;
}

interface Facts extends Gap {
  online: Exchange;
  url: URL;
  foreign: boolean;
  rule: RuleSettings | undefined;
  settings: WorkerSettings;
  signedIn: boolean;
}

const MEGABYTE = 1_000_000;
const ADD = "Add this to pwa.config.json:";

const withConfig = (why: string, cache: CacheAdditions, fix = ADD): Cause => ({ why, fix, config: { cache } });

/** Network first, so that nothing changes while the server answers. */
const ruleFor = (match: string, opaque = false): CacheAdditions => ({
  routes: [{ match, strategy: "network-first", ...(opaque && { opaque }) }],
});

/** As the worker tests the config's patterns. */
const matches = (pattern: string, url: URL, foreign: boolean): boolean =>
  RegExp(pattern).test(url.origin + url.pathname) || (!foreign && RegExp(pattern).test(url.pathname));

const isDocument = ({ kind }: Exchange): boolean => kind === "page" || kind === "frame";
const isCode = ({ kind }: Exchange): boolean => kind === "style" || kind === "script" || kind === "font";

/** What no setting can keep. */
function neverKept({ wanted, online, foreign }: Facts): Cause | undefined {
  const cope = "Have the page do without it while offline.";
  if (wanted.method !== "GET") {
    return {
      why: `It is a ${wanted.method} request, and only a GET is saved.`,
      fix: "If it only reads, use GET. Otherwise have the page do without it while offline.",
    };
  }
  if (online.status === undefined || /event-stream|ndjson|multipart/.test(online.headers["content-type"] ?? "")) {
    return { why: "It is a stream, or an answer that was still awaited.", fix: cope };
  }
  if (foreign && isDocument(wanted))
    return { why: "It is another site's page, which your worker never sees.", fix: cope };
}

function excluded({ url, foreign, settings }: Facts): Cause | undefined {
  if (!matches(settings.exclude, url, foreign)) return;
  return {
    why: "It matches cache.exclude.",
    fix: "If it may be kept on the device, take its pattern out of that list.",
  };
}

function ruledOut({ rule }: Facts): Cause | undefined {
  if (rule?.strategy !== "network-only" && rule?.strategy !== "cache-only") return;
  const why = `It matches a "${rule.strategy}" rule in cache.routes, which saves nothing on a visit.`;
  return { why, fix: 'Change that rule to "network-first".' };
}

function forbiddenByHeader({ online: { headers }, foreign }: Facts): Cause | undefined {
  const header = /no-store/i.test(headers["cache-control"] ?? "")
    ? "Cache-Control: no-store"
    : headers.vary?.includes("*") && "Vary: *";
  if (!header) return;
  const fix = foreign
    ? "Serve a copy from your own app."
    : 'If it may be kept on the device, send "Cache-Control: private, no-cache" in its place.';
  return { why: `It is sent with "${header}", which no setting overrides.`, fix };
}

function otherOrigin({ wanted, url: { origin }, foreign, rule, settings }: Facts): Cause | undefined {
  // Once any origin is listed, every font is kept.
  const isListed = wanted.kind === "font" ? settings.origins.length > 0 : settings.origins.includes(origin);
  if (!foreign || (isCode(wanted) && isListed && !rule)) return;
  if (rule) {
    if (rule.opaque || wanted.kind === "data") return;
    const why = `Its rule in cache.routes does not keep answers that ${origin} forbids scripts to read.`;
    return { why, fix: 'Add "opaque": true to that rule.' };
  }
  if (isCode(wanted)) {
    const fix = wanted.kind === "script" ? "Unless it is only analytics or adverts, add this to pwa.config.json:" : ADD;
    return withConfig(`${origin} is another origin, and is not in cache.origins.`, { origins: [origin] }, fix);
  }
  const why = `${origin} is another origin, and no rule in cache.routes matches.`;
  if (wanted.kind === "image") return withConfig(why, ruleFor(`${origin}/*`, true));
  if (wanted.kind === "data") return withConfig(why, ruleFor(origin + new URL(wanted.url).pathname));
}

function media({ wanted, url, foreign, rule }: Facts): Cause | undefined {
  if (wanted.kind !== "media") return;
  const why = "Players fetch audio and video in parts, and a part is never saved.";
  const call = "Call pwa.cache(url) to save the whole file";
  if (rule) return { why, fix: `${call}.` };
  const match = (foreign ? url.origin : "") + url.pathname;
  return withConfig(why, ruleFor(match, foreign), `${call}, and add this to pwa.config.json:`);
}

function personal({ online, page, foreign, rule, settings, signedIn }: Facts): Cause | undefined {
  // What `cache.origins` keeps is anyone's.
  if (foreign && isCode(online) && !rule) return;
  const isStamped = !foreign && /html|json/.test(online.headers["content-type"] ?? "");
  if (isStamped && !stampOf(online)) {
    const fix = "Serve it through the app, and let the proxy or CDN pass that header on.";
    return { why: "It came without the PWA-Viewer header, which says whose it is.", fix };
  }
  // A file with no stamp belongs to the page that loaded it.
  const owner = stampOf(online) ? online : page;
  if (!isPersonal(owner)) return;
  const cookie = owner?.headers["pwa-cookie"];
  if (!signedIn) {
    const sign = cookie ? `the cookie "${cookie}"` : "a cookie or token";
    const why = `Nobody signed in, but the server took ${sign} for a sign-in.`;
    return { why, fix: "Have viewer() in the hooks file say who is signed in, and when nobody is." };
  }
  if (!settings.signedIn) {
    return withConfig("It is a signed-in person's, and cache.signedIn is off.", { signedIn: "installed" });
  }
  if (stampOf(page) !== "private") return;
  const why = "The server cannot tell whose it is, so it is kept for nobody.";
  return { why, fix: "Have viewer() in the hooks file return the signed-in person's id." };
}

function changingQuery({ url, online, settings }: Facts): Cause | undefined {
  const [now, before] = [url.searchParams, new URL(online.url).searchParams];
  const names = [...new Set([...now.keys(), ...before.keys()])].filter(
    (name) => !BUILT_IN_PARAMETERS.test(name) && !RegExp(settings.ignoreParams).test(name),
  );
  const changed = names.filter((name) => !isDeepStrictEqual(now.getAll(name), before.getAll(name)));
  if (changed.length === 0) return;
  const why = "Its query differs from one visit to the next, so the saved copy is not found.";
  // As in "?1700000000", which has no name to list.
  if (changed.some((name) => !now.get(name) && !before.get(name))) {
    return { why, fix: "Give the changing part a name, as in ?t=123, and list that in cache.ignoreParams." };
  }
  const fix = "If the answer does not depend on that, add this to pwa.config.json:";
  return withConfig(why, { ignoreParams: changed }, fix);
}

function unsuitable({ online, url, foreign, rule }: Facts): Cause | undefined {
  const { status, headers, kind, bytes } = online;
  if (kind === "media" || (foreign && !rule)) return;
  if (status !== 200) return { why: `Its status is ${status}, and only a 200 is saved.`, fix: "Answer with 200." };
  if (/^attachment/i.test(headers["content-disposition"] ?? "")) {
    return { why: "It is sent as a download.", fix: 'Drop "Content-Disposition: attachment".' };
  }
  if (bytes > 50 * MEGABYTE) return { why: "It is larger than 50 MB.", fix: "Make it smaller." };
  const type = headers["content-type"]?.split(";")[0] ?? "unstated";
  if (isDocument(online) && !type.includes("html")) {
    return { why: `Its type is ${type}, and only HTML is saved as a page.`, fix: "Name a page that uses it instead." };
  }
  if (rule) return;
  if (bytes > 5 * MEGABYTE) return withConfig("It is larger than 5 MB, which takes a rule.", ruleFor(url.pathname));
  if (kind !== "data" || /html|[/+]json$/.test(type)) return;
  return withConfig(`Its type is ${type}, and data other than JSON and HTML takes a rule.`, ruleFor(url.pathname));
}

export const REDIRECTED: Cause = {
  why: "It redirects, and the worker did not save where to.",
  fix: "Use the URL that it leads to.",
};

const UNEXPLAINED: Cause = {
  why: "The worker has no copy, and neither its settings nor the server's headers say why.",
  fix: "Open the page on localhost: the worker's console, in the browser's developer tools, gives the reason.",
};

/** Each of these stands in the way by itself, so all that apply are told. */
const OBSTACLES = [excluded, ruledOut, forbiddenByHeader, otherOrigin, media, personal, changingQuery, unsuitable];

export function causesOf(gap: Gap, { scope, settings, signedIn }: Setup & { scope: URL }): Cause[] {
  const { wanted, online } = gap;
  if (!settings) {
    return [
      {
        why: "The site's own worker has no copy.",
        fix: "Have the worker store it, and answer with that when fetch fails.",
      },
    ];
  }
  if (!online) {
    const why = "The page did not ask for it while online, so it was never saved.";
    return [{ why, fix: "Give it the same URL on every visit, or call pwa.cache(url) while online." }];
  }
  const url = new URL(wanted.url);
  const foreign = url.origin !== scope.origin;
  const rule = settings.rules.find(({ match }) => match.every((pattern) => matches(pattern, url, foreign)));
  const facts: Facts = { ...gap, online, url, foreign, rule, settings, signedIn };
  const final = neverKept(facts);
  if (final) return [final];
  const causes = OBSTACLES.flatMap((obstacle) => obstacle(facts) ?? []);
  return causes.length > 0 ? causes : [online.redirected ? REDIRECTED : UNEXPLAINED];
}
