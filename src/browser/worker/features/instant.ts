import { ignore } from "../../shared/ignore.ts";
import { SECOND, within } from "../../shared/time.ts";
import { BACKGROUND, fetchInBackground, isPaused } from "../background.ts";
import { isTroubled } from "../connection.ts";
import type { Feature } from "../feature.ts";
import { isWrite } from "../foreground.ts";
import { setUpPreload } from "../hand-back.ts";
import { header, isHtml, STATUS } from "../http.ts";
import { isOwnOrigin, parseUrl, sw } from "../scope.ts";
import { finishSignOut } from "../sign-out.ts";

// `cache.instant`: a page is fetched as the person reaches for its link. It is held in memory only, for one click.

interface HeldPage {
  answer: Promise<Response | undefined>;
  controller: AbortController;
  /** Known once it is answered. */
  release?: string;
  letGo(value?: unknown): void;
}

const HELD_FOR = 5 * SECOND;
/** Each may take one of the browser's six connections. */
const MAX_HELD = 3;
/** A script may not set `Sec-Purpose`. */
const AS_PREFETCH = {
  ...BACKGROUND,
  Accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
  Purpose: "prefetch",
  "X-Sec-Purpose": "prefetch",
};

const heldPages = new Map<string, HeldPage>();
const claimedPages = new WeakMap<FetchEvent, HeldPage>();

/** Anything else is left to the click: a redirect may bring a flash message, and a waiting one was kept from this page. */
const canStandForClick = (response: Response): boolean =>
  response.status === STATUS.ok &&
  isHtml(response) &&
  !response.headers.has("PWA-Flash-Waiting") &&
  !/^attachment/i.test(header(response, "Content-Disposition"));

async function askAhead(url: string, clientId: string, controller: AbortController): Promise<Response | undefined> {
  const [page, maySend] = await Promise.all([sw.clients.get(clientId), finishSignOut(), setUpPreload()]);
  if (!maySend) return;
  // "no-store" keeps it out of the HTTP cache, and so off the disk.
  const init: RequestInit = { headers: AS_PREFETCH, cache: "no-store", redirect: "manual", referrer: page?.url };
  const response = await fetchInBackground(url, init, controller);
  if (response && canStandForClick(response)) return response;
  controller.abort();
}

function takeHeld(url: string): HeldPage | undefined {
  const held = heldPages.get(url);
  heldPages.delete(url);
  held?.letGo();
  return held;
}

const dropHeld = (url: string): void => takeHeld(url)?.controller.abort();

function dropAllHeld(): void {
  for (const url of heldPages.keys()) dropHeld(url);
}

/** Ends only when the page is let go, which keeps the worker running until then. */
async function holdPage(url: string, clientId: string): Promise<void> {
  if (heldPages.has(url) || isTroubled() || isPaused()) return;
  if (heldPages.size === MAX_HELD) dropHeld([...heldPages.keys()][0] as string);
  const held: HeldPage = { answer: Promise.resolve(undefined), controller: new AbortController(), letGo: ignore };
  const isLetGo = new Promise((resolve) => {
    held.letGo = resolve;
  });
  heldPages.set(url, held);
  held.answer = askAhead(url, clientId, held.controller).catch(ignore);
  held.answer.then((response) => {
    if (response) held.release = header(response, "PWA-Release");
  });
  await within(HELD_FOR, isLetGo);
  if (heldPages.get(url) === held) dropHeld(url);
  await setUpPreload();
}

/** Not a reload, Back, or a link from another site. */
const isClick = ({ method, cache, referrer }: Request): boolean =>
  method === "GET" && cache === "default" && (!referrer || isOwnOrigin(parseUrl(referrer)));

export const instant: Feature = {
  commands: { instant: holdPage, outdated: async () => dropAllHeld() },
  watch(event) {
    const { request } = event;
    const isNavigation = request.destination === "document";
    const held = isNavigation && isClick(request) && takeHeld(parseUrl(request.url).href);
    if (held) claimedPages.set(event, held);
    // A link may have effects too.
    if (isNavigation || isWrite(request)) dropAllHeld();
  },
  answered(response) {
    const current = header(response, "PWA-Release");
    for (const [url, { release }] of heldPages) if (current && release && release !== current) dropHeld(url);
  },
  askedAhead: (event) => claimedPages.get(event)?.answer,
  holdsPage: () => heldPages.size > 0,
  sendsWrite: dropAllHeld,
  viewerChanged: dropAllHeld,
};
