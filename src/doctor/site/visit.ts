import { decodeText } from "../../files/encoding.ts";
import { type IconImage, readIcon } from "../icon-file.ts";
import { type Client, failed, type Reply, typeOf } from "../web/client.ts";
import { type Link, parsePage } from "../web/html.ts";
import { type Manifest, parseManifest } from "../web/manifest.ts";
import { type Policy, parsePolicies } from "../web/policy.ts";
import { isSecure, parseUrl } from "../web/urls.ts";
import type { Document } from "./document.ts";
import { findWorker, type Registration, type WorkerSearch } from "./find-worker.ts";

export const AS_NAVIGATION = {
  headers: { Accept: "text/html,*/*;q=0.8", "Sec-Fetch-Mode": "navigate", "Sec-Fetch-Dest": "document" },
};

export interface FetchedIcon {
  reply: Reply;
  image: IconImage | undefined;
}

/** Browsers recognise every other kind of image by its content. */
export const isMislabelledSvg = ({ reply, image }: FetchedIcon): boolean =>
  image?.type === "image/svg+xml" && typeOf(reply) !== image.type;

/** What a real browser found once the page's scripts had run, which beats reading them. */
export interface Observed {
  registration?: Registration | undefined;
  html?: string;
}

/** What several checks look at, fetched once. */
export interface Site extends WorkerSearch {
  page: Document;
  policies: Policy[];
  linked: { link: Link; reply: Reply; syntaxError?: string } | undefined;
  manifest: Manifest | undefined;
  /** Where the installed app opens: the manifest's start_url if it is usable, and otherwise this page. */
  startUrl: URL;
  icon(url: URL): Promise<FetchedIcon>;
}

async function loadManifest(page: Document): Promise<Pick<Site, "linked" | "manifest">> {
  const link = page.links.find(({ rel, inHead }) => inHead && rel.includes("manifest"));
  if (!link) return { linked: undefined, manifest: undefined };
  const credentials = link.attributes.crossorigin?.toLowerCase() === "use-credentials";
  const foreign = (url: URL): boolean => url.origin !== page.url.origin && url.protocol !== "data:";
  let reply = await page.get(link.url, { credentials, headers: foreign(link.url) ? { Origin: page.url.origin } : {} });
  const { "access-control-allow-origin": allowed, "access-control-allow-credentials": withCookies } = reply.headers;
  const shared = credentials
    ? allowed === page.url.origin && withCookies === "true"
    : allowed === "*" || allowed === page.url.origin;
  if (!reply.fault && foreign(reply.url) && !shared) {
    reply = failed(reply.url, "is on another origin, and its CORS headers do not let the page read it", "CORS");
  }
  if (reply.fault) return { linked: { link, reply }, manifest: undefined };
  try {
    return {
      linked: { link, reply },
      manifest: parseManifest(reply.body, reply.url.protocol === "data:" ? page.url : reply.url),
    };
  } catch (error) {
    return { linked: { link, reply, syntaxError: (error as Error).message.replace(/\s+/g, " ") }, manifest: undefined };
  }
}

export async function visit(client: Client, reply: Reply, observed: Observed = {}): Promise<Site> {
  const { url } = reply;
  const get: Document["get"] = async (target, options) =>
    url.protocol === "https:" && !isSecure(target)
      ? failed(target, "is plain HTTP, which an HTTPS page may not load")
      : client.get(target, options);
  const parsed = parsePage(decodeText(reply.body).text, url);
  const { links } = observed.html ? parsePage(observed.html, url) : parsed;
  const page: Document = { ...parsed, links, url, reply, get };
  const [{ linked, manifest }, search] = await Promise.all([
    loadManifest(page),
    findWorker(page, observed.registration),
  ]);

  const icons = new Map<string, Promise<FetchedIcon>>();
  const fetchIcon = async (target: URL): Promise<FetchedIcon> => {
    const answer = await get(target);
    return {
      reply: { ...answer, body: Buffer.alloc(0) },
      image: answer.fault ? undefined : await readIcon(answer.body),
    };
  };
  const icon = (target: URL): Promise<FetchedIcon> => {
    const fetched = icons.get(target.href) ?? fetchIcon(target);
    icons.set(target.href, fetched);
    return fetched;
  };
  const start = parseUrl(manifest?.members.start_url, manifest?.url);
  const policies = parsePolicies([reply.headers["content-security-policy"], parsed.policies]);
  return { page, policies, linked, manifest, startUrl: start?.origin === url.origin ? start : url, icon, ...search };
}
