import { createHmac } from "node:crypto";
import { credentialsIn } from "./credentials.ts";
import type { Exchange } from "./exchange.ts";
import { reportFault } from "./faults.ts";
import { asGuess, isGuess } from "./guesses.ts";
import { viewer } from "./hooks.ts";
import { type AppRequest, cookiesBehindGuess, field, remembered, tellingCookies } from "./identity.ts";
import { digest } from "./revisions.ts";
import { keyArrival, stampKey } from "./stamp-key.ts";

export const ANONYMOUS = "anonymous";
/** Possibly somebody's, but we cannot say whose. */
export const PRIVATE = "private";

/** Who is signed in to the browser that sent a request. */
export interface Asker {
  /** PRIVATE if that cannot be established. */
  stamp: string;
  /** Whether the app vouches for the id. Anyone can make up a cookie or a Basic name. */
  recognised: boolean;
}

const NOBODY: Asker = { stamp: ANONYMOUS, recognised: false };
const UNKNOWN: Asker = { stamp: PRIVATE, recognised: false };

const digestOfId = remembered((id) => digest(`pwa-viewer:${id}`));

/** Waiting writes and push subscriptions are stored under an id's digest, so it must never change. */
export function stampOf(id: string | number): string {
  const text = String(id);
  if (!isGuess(text)) return digestOfId(text);
  const key = stampKey();
  return key ? createHmac("sha256", key).update(`pwa-viewer:${text}`).digest("hex").slice(0, 32) : PRIVATE;
}

function askHook(request: AppRequest): string | undefined {
  const id: unknown = viewer(request);
  if (id instanceof Promise) {
    // Left alone, its rejection would end the process.
    id.catch(() => undefined);
    throw new Error("it must not be async");
  }
  if (!id && id !== 0) return undefined;
  return typeof id === "object" && String(id) === "[object Object]" ? asGuess(JSON.stringify(id)) : String(id);
}

/** Only the hook knows which further cookies are harmless, though it may well fail this early. */
function hasTellingCookies(request: AppRequest): boolean {
  if (tellingCookies(request).length === 0) return false;
  try {
    askHook(request);
  } catch {}
  return cookiesBehindGuess(request)?.length !== 0;
}

/** Whether the hook found nobody only because what it reads has not been loaded yet. */
function askedTooEarly({ request, hadSession }: Exchange): boolean {
  if (field(field(request.session, "passport"), "user") !== undefined) return !request.user;
  if (hadSession || request.session || tellingCookies(request).length === 0) return false;
  let wantsSession = false;
  const watched = new Proxy(request, {
    get(target, name) {
      if (name === "session") wantsSession = true;
      return Reflect.get(target, name);
    },
  });
  askHook(watched);
  return wantsSession && !cookiesBehindGuess(watched);
}

export function reportUnknownViewer(reason: string): void {
  reportFault(
    "viewer",
    `who is signed in cannot be told, so their pages are not saved and their offline writes wait: ${reason}`,
  );
}

export function reportTooEarly(): void {
  reportUnknownViewer(
    "the app signs people in after our step. Put its sign-in middleware above the routes, and in Express mount " +
      "afterSignIn, from the pwa folder, below that middleware.",
  );
}

export function whoAsks(exchange: Exchange): Asker {
  const { request } = exchange;
  const basic = /^basic (.*)/i.exec(request.headers.authorization ?? "")?.[1];
  if (!exchange.identified) return basic || hasTellingCookies(request) ? UNKNOWN : NOBODY;
  try {
    const id = askHook(request);
    if (id) return { stamp: stampOf(id), recognised: !isGuess(id) && !cookiesBehindGuess(request)?.length };
    if (askedTooEarly(exchange)) {
      reportTooEarly();
      return UNKNOWN;
    }
  } catch (error) {
    reportUnknownViewer(`viewer() in the hooks file failed, and needs mending: ${error}`);
    return UNKNOWN;
  }
  if (!basic) return NOBODY;
  return { stamp: stampOf(Buffer.from(basic, "base64").toString().split(":", 1)[0] ?? ""), recognised: false };
}

/** For our own steps, which can wait for a key that is on its way. */
export async function establishAsker(exchange: Exchange): Promise<Asker> {
  const asker = whoAsks(exchange);
  if (asker.stamp !== PRIVATE || !keyArrival()) return asker;
  await keyArrival();
  return whoAsks(exchange);
}

/** A token comes with some requests only, so it cannot stand for the browser's user. It still is somebody's. */
export function viewerStamp(exchange: Exchange, { stamp } = whoAsks(exchange)): string {
  return stamp === ANONYMOUS && credentialsIn(exchange.request.headers) ? PRIVATE : stamp;
}
