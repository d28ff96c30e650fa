import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import type { AppRequest } from "./identity.ts";
import { settings } from "./settings.ts";

/** One request and its response, whatever the framework. */
export interface Exchange {
  /** The framework's own request object, for the hooks file. */
  request: AppRequest;
  req: IncomingMessage;
  res: ServerResponse;
  /** Under the base, with no leading slash and no query. */
  path: string;
  /** Whether the app's sign-in middleware has had its turn. */
  identified: boolean;
  /** Whether the app has session middleware that this request has yet to reach. */
  beforeSession: boolean;
  /** Whether there was a session at our late step. A sign-out may have destroyed it since. */
  hadSession: boolean;
  /** The flash messages that waited for this request. */
  flash: string[];
  /** To be called just before the app's handler, where the framework allows. */
  lastCheck?: () => Answered;
  /** Puts back the flash messages hidden from a background request. */
  restoreFlash?: (() => void) | undefined;
}

/** Whether we answered the request. Ordinary requests get a plain `false`, which costs them no promise. */
export type Answered = boolean | Promise<boolean>;

/** A step gives nothing for a request that is not its concern, and otherwise whether it answered. */
export type Step = (exchange: Exchange) => Promise<boolean> | undefined;

export interface Feature {
  /** Runs before all of the app's middleware. */
  early?: Step;
  /** Runs once the viewer is known, before the app's handler. */
  late?: Step;
  /** Runs as any of the app's responses leaves. */
  leaving?(exchange: Exchange): void;
  /** Tries what it depends on and reports any fault, for /pwa/health. */
  check?(): Promise<void>;
}

export function openExchange(request: AppRequest, req: IncomingMessage, res: ServerResponse): Exchange {
  const url = req.url ?? "/";
  const query = url.indexOf("?");
  // A proxy or a parent app may already have taken the base off.
  const path = url.slice(url.startsWith(settings.base) ? settings.base.length : 1, query < 0 ? undefined : query);
  return { request, req, res, path, identified: false, beforeSession: false, hadSession: false, flash: [] };
}

/** Goes round the wrappers that session middleware puts on `res`, so our answers never save or extend a session. */
export function answer({ res }: Exchange, status: number, headers: OutgoingHttpHeaders, body?: string | Buffer): true {
  const plain: ServerResponse = Object.getPrototypeOf(res);
  res.removeHeader("Set-Cookie");
  const length = body === undefined ? {} : { "Content-Length": Buffer.byteLength(body) };
  Reflect.apply(plain.writeHead, res, [status, { "Cache-Control": "no-store", ...length, ...headers }]);
  Reflect.apply(plain.end, res, [body]);
  return true;
}
