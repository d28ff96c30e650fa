import { isFirefox } from "../shared/engine.ts";
import { checkConnection } from "./connection.ts";
import { emit, show } from "./state.ts";
import { ask, onNotice } from "./worker-link.ts";

async function showFresh(): Promise<void> {
  await ask("wantFresh");
  location.reload();
}

async function offerFresh(): Promise<void> {
  if ((await ask("visit"))?.hasFresh) show({ showFresh });
}

/** Firefox forgets `no-store` on a page that came through a worker, and Back would show it. A held lock stops that. */
function stayOutOfHistoryCache(): void {
  navigator.locks.request("pwa-scaffold:no-store", { mode: "shared" }, () => new Promise(() => {}));
}

/** Turbo and htmx move on to other pages within this document. Some of those are saved copies. */
function followInPageNavigation(): void {
  const savedTimes = new Map<string, number>();
  const onDetail = (type: string, listener: (detail: CustomEvent["detail"]) => unknown): void =>
    addEventListener(type, (event) => listener((event as CustomEvent).detail), true);
  onDetail("turbo:before-fetch-response", ({ fetchResponse: { response } }) =>
    savedTimes.set(response.url, Number(response.headers.get("PWA-Saved"))),
  );
  onDetail("htmx:beforeOnLoad", ({ xhr }) =>
    savedTimes.set(xhr.responseURL, Number(xhr.getResponseHeader("PWA-Saved"))),
  );
  const arrive = (): void => {
    const savedAt = savedTimes.get(location.href.replace(/#.*/, ""));
    if (savedAt === undefined) return;
    show({ savedAt, isSignedOutCopy: undefined, showFresh: undefined, news: undefined });
    if (savedAt) emit("saved", { savedAt });
  };
  for (const type of ["turbo:load", "htmx:pushedIntoHistory"]) addEventListener(type, arrive);
}

/** Says so if this page is not the one that the server would give. */
export async function noticeSavedCopy(): Promise<void> {
  followInPageNavigation();
  const [savedAt, visit] = await Promise.all([ask("hello"), ask("visit")]);
  if (isFirefox && visit?.noStore) stayOutOfHistoryCache();
  if (visit?.unknownCookie) show({ news: { kind: "unknownCookie", name: visit.unknownCookie } });
  if (visit?.isStillSignedIn) show({ news: { kind: "stillSignedIn" } });
  if (!savedAt && !visit?.trouble) return;
  show({ savedAt, trouble: visit?.trouble, isSignedOutCopy: visit?.isSignedOutCopy });
  if (savedAt) emit("saved", { savedAt });
  onNotice(({ type }) => type === "fresh" && offerFresh());
  await Promise.all([offerFresh(), checkConnection()]);
}
