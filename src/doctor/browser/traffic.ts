import { setTimeout as sleep } from "node:timers/promises";
import type { BrowserContext, CDPSession } from "playwright-core";

export type Kind = "page" | "style" | "script" | "font" | "image" | "data" | "media" | "frame";

/** One request of a page's, and what came of it. */
export interface Exchange {
  /** As the page asked for it, before any redirect. */
  url: string;
  kind: Kind;
  method: string;
  /** Absent if no answer came. */
  status?: number;
  /** Of the answer, with names in lower case. */
  headers: Record<string, string>;
  bytes: number;
  redirected: boolean;
  fromWorker: boolean;
  state: "open" | "done" | "failed" | "cancelled";
}

/** The rest, such as beacons, prefetches and the tab's icon, leave no gap in a page. */
const KINDS: Record<string, Kind> = {
  Document: "frame",
  Stylesheet: "style",
  Script: "script",
  Font: "font",
  Image: "image",
  XHR: "data",
  Fetch: "data",
  EventSource: "data",
  Media: "media",
  TextTrack: "media",
};

/** Long enough, too, for a worker to store the answer that it has just passed on. */
const QUIET_MS = 500;
/** A page that polls or streams never goes quiet. */
const PATIENCE_MS = 5000;
const MAX_REQUESTS = 2000;

export interface Traffic {
  /** Forgets the requests so far. */
  reset(): void;
  /** Waits until the page has stopped asking for things, and gives what it asked for. */
  settled(): Promise<Exchange[]>;
}

export async function watchTraffic(context: BrowserContext, devtools: CDPSession): Promise<Traffic> {
  const exchanges = new Map<string, Exchange>();
  const { frameTree } = await devtools.send("Page.getFrameTree");
  let lastHeard = 0;
  const update = (id: string, changes: Partial<Exchange>): void => {
    const exchange = exchanges.get(id);
    if (!exchange) return;
    Object.assign(exchange, changes);
    lastHeard = Date.now();
  };

  devtools.on("Network.requestWillBeSent", ({ requestId, request, type = "", frameId, redirectResponse }) => {
    if (redirectResponse) return update(requestId, { redirected: true });
    const kind = type === "Document" && frameId === frameTree.frame.id ? "page" : KINDS[type];
    if (!kind || !/^https?:/.test(request.url)) return;
    // A script has sent the window on, and what the earlier document loaded is no longer on show.
    if (kind === "page") exchanges.clear();
    if (exchanges.size >= MAX_REQUESTS) return;
    const { url, method } = request;
    const unanswered = { headers: {}, bytes: 0, redirected: false, fromWorker: false, state: "open" } as const;
    exchanges.set(requestId, { url, kind, method, ...unanswered });
    lastHeard = Date.now();
  });
  devtools.on("Network.responseReceived", ({ requestId, response }) => {
    const headers = Object.entries(response.headers).map(([name, value]) => [name.toLowerCase(), value]);
    const fromWorker = Boolean(response.fromServiceWorker);
    update(requestId, { status: response.status, headers: Object.fromEntries(headers), fromWorker });
  });
  devtools.on("Network.dataReceived", ({ requestId, dataLength }) => {
    const exchange = exchanges.get(requestId);
    if (exchange) exchange.bytes += dataLength;
  });
  devtools.on("Network.loadingFinished", ({ requestId }) => update(requestId, { state: "done" }));
  devtools.on("Network.loadingFailed", ({ requestId, canceled }) =>
    update(requestId, { state: canceled ? "cancelled" : "failed" }),
  );
  // A worker follows a redirect out of the page's sight.
  context.on("request", (request) => {
    const from = request.redirectedFrom()?.url();
    for (const [id, { url }] of exchanges) if (url === from) update(id, { redirected: true });
  });
  await devtools.send("Network.enable");

  // The end of a body that no script reads, or of a frame in another process, is never reported.
  const isAwaited = ({ state, status, kind }: Exchange): boolean =>
    state === "open" && (status === undefined || !["data", "frame", "media"].includes(kind));
  const isQuiet = (): boolean => Date.now() - lastHeard >= QUIET_MS && ![...exchanges.values()].some(isAwaited);
  return {
    reset: () => exchanges.clear(),
    async settled() {
      const deadline = Date.now() + PATIENCE_MS;
      while (!isQuiet() && Date.now() < deadline) await sleep(50);
      return structuredClone([...exchanges.values()]);
    },
  };
}
