import { SECOND } from "../../shared/time.ts";
import { isWriting, onWriteEnded } from "../aborts.ts";
import { isPlainLink, savesData, withoutFragment } from "../plain-links.ts";
import { pwa, settings } from "../state.ts";
import { ask } from "../worker-link.ts";

// `cache.instant`: tells the worker which page the person is about to open.

/** In milliseconds. A pointer or focus that leaves sooner was only passing. */
const DWELL = 50;
const FORM_TIME = 3 * SECOND;
const FILE_TYPE =
  /\.(pdf|zip|gz|tgz|7z|csv|json|xml|txt|ics|epub|(doc|xls|ppt)x?|od[tsp]|png|jpe?g|gif|svg|webp|mp[34]|webm|exe|dmg|apk)$/i;
const DOWNLOAD_WORD = /(^|[^a-z])(download|export)([^a-z]|$)/i;
const HTMX_LINK = "[hx-get], [data-hx-get], [preload]";
const BOOST = "[hx-boost], [data-hx-boost]";

/** Turbo and htmx fetch such a link themselves, and have their own ways to do it early. */
function isLeftToLibrary(link: HTMLAnchorElement): boolean {
  const byTurbo = "Turbo" in window && link.closest("[data-turbo]")?.getAttribute("data-turbo") !== "false";
  const isBoosted = link.closest(BOOST)?.matches("[hx-boost=true], [data-hx-boost=true]");
  return byTurbo || ("htmx" in window && Boolean(isBoosted || link.closest(HTMX_LINK)));
}

function mayFetchAhead(link: HTMLAnchorElement): boolean {
  const { origin, pathname, search, href } = link;
  const patterns = RegExp(settings.instant as string);
  if (!isPlainLink(link) || !(patterns.test(pathname) || patterns.test(origin + pathname))) return false;
  const isThisPage = withoutFragment(href) === withoutFragment(location.href);
  const isDownload = FILE_TYPE.test(pathname) || DOWNLOAD_WORD.test(pathname + search);
  return !isThisPage && !isDownload && !isLeftToLibrary(link);
}

let formIsAwayUntil = 0;

function noteForm(): void {
  formIsAwayUntil = Date.now() + FORM_TIME;
}

function fetchAhead(link: HTMLAnchorElement): void {
  const mayChange = isWriting() || Date.now() < formIsAwayUntil;
  if (pwa.online && !savesData() && !mayChange && mayFetchAhead(link)) ask("instant", withoutFragment(link.href));
}

const linkOf = (event: Event): HTMLAnchorElement | undefined =>
  event.composedPath().find((node): node is HTMLAnchorElement => node instanceof HTMLAnchorElement && node.href !== "");

let dwelling: ReturnType<typeof setTimeout> | undefined;

function afterDwell(event: Event): void {
  const link = linkOf(event);
  clearTimeout(dwelling);
  if (link) dwelling = setTimeout(fetchAhead, DWELL, link);
}

function atOnce(event: Event): void {
  const link = linkOf(event);
  if (link) fetchAhead(link);
}

const PASSIVE = { capture: true, passive: true };
for (const type of ["mouseover", "focusin"]) addEventListener(type, afterDwell, PASSIVE);
addEventListener("touchstart", atOnce, PASSIVE);
// Once the browser is asking, a request of ours would be a second one.
addEventListener("click", () => clearTimeout(dwelling), PASSIVE);
addEventListener("submit", noteForm, PASSIVE);
onWriteEnded(() => ask("outdated"));
ask("outdated");
