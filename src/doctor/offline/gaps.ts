import type { WorkerSettings } from "../../browser/protocol.ts";
import type { Load } from "../browser/tab.ts";
import type { Exchange } from "../browser/traffic.ts";
import type { Gap } from "./causes.ts";

const withoutQuery = (url: string): string => url.replace(/\?.*/, "");
const targetOf = ({ method, url }: Exchange): string => `${method} ${withoutQuery(url)}`;

/** A request that the page itself gave up, with no answer yet, says nothing either way. */
const failed = ({ state, status }: Exchange): boolean =>
  status === undefined ? state !== "cancelled" : status >= 400 || state === "failed";

/** A long poll is still open when the page has settled, which is not a failure. */
const failedOnline = (exchange: Exchange): boolean =>
  failed(exchange) && !(exchange.state === "open" && exchange.status === undefined);

/** What a saved page had while online and lacks now. What failed online too is no loss. */
export function gapsBetween(
  online: Load,
  offline: Load,
  { stored, settings }: { stored: Set<string>; settings: WorkerSettings | undefined },
): Gap[] {
  const storedPaths = new Set([...stored].map(withoutQuery));
  // Our page script's questions to the server are meant to fail.
  const isOurs = ({ url }: Exchange): boolean => {
    const { origin, pathname } = new URL(url);
    return Boolean(settings && origin === new URL(offline.url).origin && pathname.startsWith(`${settings.base}pwa/`));
  };
  // `fallbacks.image` answers with a 200.
  const gotStandIn = ({ kind, url, fromWorker, headers }: Exchange): boolean =>
    Boolean(settings?.image) &&
    kind === "image" &&
    fromWorker &&
    !headers["pwa-saved"] &&
    !storedPaths.has(withoutQuery(url));
  const counterpart = (wanted: Exchange): Exchange | undefined => {
    const alike = online.requests.filter((each) => targetOf(each) === targetOf(wanted));
    // One whose URL was asked for again is that request's counterpart, not this one's.
    const unclaimed = alike.filter(({ url }) => !offline.requests.some((each) => each.url === url));
    const shared = ({ url }: Exchange): number =>
      [...new URL(url).searchParams].filter(([name, value]) => new URL(wanted.url).searchParams.has(name, value))
        .length;
    return (
      alike.find(({ url }) => url === wanted.url) ?? unclaimed.sort((a, b) => shared(b) - shared(a))[0] ?? alike[0]
    );
  };

  const lost = offline.requests
    .filter((wanted) => !isOurs(wanted) && (failed(wanted) || gotStandIn(wanted)))
    .map((wanted) => ({ wanted, online: counterpart(wanted) }))
    .filter((gap) => !gap.online || !failedOnline(gap.online));

  // A missing stylesheet never asks for its fonts, nor a missing script for its data. They would be the next gaps.
  const asked = new Set(offline.requests.map(targetOf));
  const hidden = lost.some(({ wanted }) => ["style", "script", "data"].includes(wanted.kind))
    ? online.requests.filter(
        (each) =>
          each.method === "GET" &&
          !isOurs(each) &&
          !failed(each) &&
          !asked.has(targetOf(each)) &&
          !storedPaths.has(withoutQuery(each.url)),
      )
    : [];

  const gaps = [...lost, ...hidden.map((each) => ({ wanted: each, online: each }))];
  // A page that retries or polls has still lost only one thing.
  const byUrl = new Map(gaps.map((gap) => [`${gap.wanted.method} ${(gap.online ?? gap.wanted).url}`, gap]));
  return [...byUrl.values()].map((gap) => ({ ...gap, page: online.document }));
}
