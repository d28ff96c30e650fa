import type { IncomingMessage } from "node:http";
import { answer, type Exchange, type Feature } from "./exchange.ts";
import { warnOnce } from "./faults.ts";
import { isPushEndpoint } from "./push-endpoint.ts";
import { vapidKeys } from "./push-keys.ts";
import { removeEndpoint, removeSubscription, saveSubscription, subscriptionId } from "./push-subscriptions.ts";
import { settings } from "./settings.ts";
import { checkStore } from "./store.ts";
import { ANONYMOUS, establishAsker, PRIVATE, viewerStamp } from "./viewer.ts";

interface Posted {
  endpoint?: unknown;
  keys?: { p256dh?: unknown; auth?: unknown } | null;
  origin?: unknown;
  /** On a page load: whose subscription this is, so that it does not pass to whoever signs in next. */
  owner?: unknown;
}

const MAX_BODY = 4096;
/** Holds the id of this browser's subscription, so that a sign-out can end it with no help from a script. */
const COOKIE = /(?:^|;\s*)pwa-push=(([\da-f]{16,32})-[\da-f]{32})(?:;|$)/;

const awaitingViewer = new WeakMap<Exchange, Posted>();

const text = (value: unknown, shape: RegExp): string => (typeof value === "string" && shape.test(value) ? value : "");

const reply = (exchange: Exchange, status: number, body: object, headers: object = {}): true =>
  answer(exchange, status, { "Content-Type": "application/json", ...headers }, JSON.stringify(body));

function cookie(id: string, secure = false): object {
  const attributes = `Path=${settings.base}; Max-Age=${id ? 400 * 86_400 : 0}; HttpOnly; SameSite=Strict`;
  return { "Set-Cookie": `pwa-push=${id}; ${attributes}${secure ? "; Secure" : ""}` };
}

async function guarded(exchange: Exchange, work: () => Promise<boolean>): Promise<boolean> {
  try {
    return await work();
  } catch (error) {
    warnOnce(error instanceof Error ? error.message : String(error));
    return reply(exchange, 503, { error: "Push is unavailable. The server's log says why." });
  }
}

function isSameOrigin({ headers }: IncomingMessage): boolean {
  if (headers["sec-fetch-site"]) return headers["sec-fetch-site"] === "same-origin";
  const host = headers.origin?.split("://")[1];
  return host !== undefined && [headers.host, headers["x-forwarded-host"]].includes(host);
}

/** Undefined if it is too large, or never arrives. */
function readBody(req: IncomingMessage): Promise<string | undefined> {
  return new Promise((resolve) => {
    let body = "";
    req.on("data", (chunk: Buffer) => {
      if (body.length + chunk.length > MAX_BODY) resolve(undefined);
      else body += chunk.toString("latin1");
    });
    req.on("end", () => resolve(body));
    req.on("close", () => resolve(undefined));
  });
}

function parse(body: string): Posted {
  try {
    return JSON.parse(body) ?? {};
  } catch {
    return {};
  }
}

async function receive(exchange: Exchange): Promise<boolean> {
  const { req, path } = exchange;
  if (req.method !== "POST") return reply(exchange, 405, { error: "Use POST" }, { Allow: "POST" });
  if (!isSameOrigin(req)) return reply(exchange, 403, { error: "Only the app's own pages may ask" });
  if (!req.headers["content-type"]?.startsWith("application/json")) return reply(exchange, 415, { error: "Send JSON" });
  const body = await readBody(req);
  if (body === undefined) return reply(exchange, 413, { error: "Too large" }, { Connection: "close" });
  const posted = parse(body);
  if (typeof posted.endpoint !== "string") return reply(exchange, 400, { error: "Not a subscription" });
  if (path === "pwa/push/unsubscribe") {
    await removeEndpoint(posted.endpoint);
    return reply(exchange, 200, { subscribed: false }, cookie(""));
  }
  // Only the session is still needed. As a GET, this passes the app's CSRF check and body parsers on the way there.
  awaitingViewer.set(exchange, posted);
  req.method = "GET";
  for (const name of ["content-length", "content-type", "transfer-encoding"]) delete req.headers[name];
  return false;
}

async function subscribe(exchange: Exchange, posted: Posted): Promise<boolean> {
  exchange.req.method = "POST";
  const endpoint = String(posted.endpoint);
  const keys = { p256dh: text(posted.keys?.p256dh, /^B[\w-]{86}=?$/), auth: text(posted.keys?.auth, /^[\w-]{22}=*$/) };
  const origin = text(posted.origin, /^https?:\/\/[\w.:[\]-]{1,260}$/);
  if (!keys.p256dh || !keys.auth || !origin) return reply(exchange, 400, { error: "Not a subscription" });
  if (!isPushEndpoint(endpoint, settings.push?.hosts ?? [])) {
    return reply(exchange, 400, { error: "Not a known push service. Others can be added to push.hosts." });
  }
  const { publicKey } = vapidKeys();
  const viewer = viewerStamp(exchange, await establishAsker(exchange));
  if (viewer === PRIVATE) return reply(exchange, 403, { error: "viewer() in the hooks file cannot tell who this is" });

  const owner = text(posted.owner, /^[\da-f]{16,32}$/);
  if (owner && owner !== viewer) {
    await removeSubscription(subscriptionId(owner, endpoint));
    return reply(exchange, 200, { subscribed: false, viewer, publicKey }, cookie(""));
  }
  if (!(await saveSubscription(viewer, { endpoint, keys, origin }))) {
    throw new Error("push has reached its limit of subscriptions, so new ones are refused.");
  }
  const mark = cookie(viewer === ANONYMOUS ? "" : subscriptionId(viewer, endpoint), origin.startsWith("https"));
  return reply(exchange, 200, { subscribed: true, viewer, publicKey }, mark);
}

export const pushRoutes: Feature = {
  early(exchange) {
    if (exchange.path === "pwa/push/key") {
      return guarded(exchange, async () => reply(exchange, 200, { publicKey: vapidKeys().publicKey }));
    }
    return /^pwa\/push\/(un)?subscribe$/.test(exchange.path) ? guarded(exchange, () => receive(exchange)) : undefined;
  },
  late(exchange) {
    const posted = awaitingViewer.get(exchange);
    return posted && guarded(exchange, () => subscribe(exchange, posted));
  },
  leaving(exchange) {
    const [, id, owner] = COOKIE.exec(exchange.req.headers.cookie ?? "") ?? [];
    if (!id || !exchange.identified || [owner, PRIVATE].includes(viewerStamp(exchange))) return;
    removeSubscription(id).catch((error) => warnOnce(`a subscription could not be ended at sign-out: ${error}`));
  },
  check: checkStore,
};
