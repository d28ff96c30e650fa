import type { PageSettings } from "../../protocol.ts";

// The script of our own three pages: offline, queued and unsaved.

/** Written above this code by `generate`. */
export declare const settings: PageSettings;

/** The worker notes here when it has put another message in the page. */
const says = document.documentElement.dataset.says ?? "";

const MAX_LISTED = 100;

const byId = (id: string): HTMLElement | null => document.getElementById(id);

async function titleOf(page: Response | undefined): Promise<string> {
  const tag = /<title[\s>][\s\S]*?<\/title>/i.exec((await page?.text()) ?? "")?.[0] ?? "";
  return new DOMParser().parseFromString(tag, "text/html").title;
}

/** The worker deletes a person's pages when they leave, so whatever is here may be shown. */
async function listSavedPages(list: HTMLElement): Promise<void> {
  const titles = new Map<string, string>();
  for (const name of await caches.keys()) {
    if (!name.startsWith(`pwa-scaffold:${settings.base}:pages`)) continue;
    const cache = await caches.open(name);
    for (const key of (await cache.keys()).slice(-MAX_LISTED)) {
      if (Date.now() < Number(key.headers.get("PWA-Expires")))
        titles.set(key.url, await titleOf(await cache.match(key)));
    }
  }
  const all = [...titles.values()];
  for (const [url, title] of [...titles].reverse()) {
    const link = Object.assign(document.createElement("a"), { href: url, textContent: title });
    // Many apps give every page the same title.
    if (!title || all.indexOf(title) !== all.lastIndexOf(title)) {
      link.append(Object.assign(document.createElement("small"), { textContent: url.slice(location.origin.length) }));
    }
    list.appendChild(document.createElement("li")).append(link);
  }
  (list.parentElement as HTMLElement).hidden = titles.size === 0;
}

/** After a sign-out there is no page to go back to. */
const tryAgain = (): void => (says === "signedOutMessage" ? location.replace(settings.base) : location.reload());

/** Reloads once the server answers. If only this page is failing, each reload waits twice as long. */
function reloadWhenBack(): void {
  const { reloads = 0 } = history.state ?? {};
  let pause = 500 * 2 ** reloads;
  let timer: number | undefined;
  const check = async (): Promise<void> => {
    clearTimeout(timer);
    const request = { signal: AbortSignal.timeout(4000) };
    const response = document.hidden
      ? undefined
      : await fetch(`${settings.base}pwa/ping`, request).catch(() => undefined);
    if (response?.status === 204) {
      history.replaceState({ reloads: reloads + 1 }, "");
      tryAgain();
    } else {
      pause = Math.min(pause + 500, 10_000);
      timer = setTimeout(check, pause);
    }
  };
  timer = setTimeout(check, pause);
  addEventListener("online", check);
  document.addEventListener("visibilitychange", check);
}

const savedPages = byId("saved");
const retry = byId("retry");
const back = byId("back");
const onward = byId("continue") as HTMLAnchorElement | null;

// Those are signed-out copies, which would look as if the person's things were lost.
const hidesSavedPages = says === "notKeptMessage" || says === "installToKeepMessage";
if (savedPages && !hidesSavedPages) listSavedPages(savedPages).catch(() => undefined);
if (retry) {
  retry.onclick = () => tryAgain();
  if (says === "signedOutMessage" || !location.pathname.startsWith(`${settings.base}pwa/`)) reloadWhenBack();
}
if (back) back.onclick = () => history.back();
if (onward) {
  const from = decodeURIComponent(location.hash.slice(1));
  if (from.startsWith(`${location.origin}/`)) onward.href = from;
  addEventListener("pwa:sent", async () => {
    if ((await window.pwa.outbox.list()).length > 0) return;
    document
      .querySelector("[role=status]")
      ?.replaceChildren((byId("sent") as HTMLTemplateElement).content.cloneNode(true));
  });
}
