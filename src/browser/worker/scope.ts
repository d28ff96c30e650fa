import type { Notice, Release, WorkerSettings } from "../protocol.ts";
import { isLocalhost } from "../shared/localhost.ts";

/** Written above this code by `generate`. */
export declare const settings: WorkerSettings;

export const sw = self as unknown as ServiceWorkerGlobalScope & { PWA_RELEASE?: Release };

/** Starts the name of all we store. It holds the base, so a second app on the origin keeps its own. */
export const PREFIX = `pwa-scaffold:${settings.base}:`;

export const ownUrl = (name: string): string => `${settings.base}pwa/${name}`;
export const isOwnOrigin = (url: URL): boolean => url.origin === location.origin;
export const isOwnFile = (url: URL): boolean => isOwnOrigin(url) && url.pathname.startsWith(ownUrl(""));

/** Without its fragment, which never reaches a server. */
export function parseUrl(text: string): URL {
  const url = new URL(text, location.href);
  url.hash = "";
  return url;
}

/** Tests one of the config's patterns, which name either a path on this origin or a full URL. */
export const matches = (pattern: string, url: URL): boolean =>
  RegExp(pattern).test(url.origin + url.pathname) || (isOwnOrigin(url) && RegExp(pattern).test(url.pathname));

/** Sends a notice to every open page. */
export async function tell(notice: Notice): Promise<void> {
  for (const client of await sw.clients.matchAll()) client.postMessage({ pwa: notice });
}

/** Tells a developer, and nobody else, why something was not stored. */
export function explain(url: string, reason: unknown): undefined {
  if (isLocalhost) console.info(`pwa: ${url} was not stored: ${reason}`);
}
