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

/** Says so if this page is not the one that the server would give. */
export async function noticeSavedCopy(): Promise<void> {
  const [savedAt, visit] = await Promise.all([ask("hello"), ask("visit")]);
  if (isFirefox && visit?.noStore) stayOutOfHistoryCache();
  if (!savedAt && !visit?.trouble) return;
  // Turbo and htmx move on to other pages within this document.
  for (const type of ["turbo:visit", "htmx:pushedIntoHistory"]) {
    addEventListener(type, () => show({ savedAt: undefined, showFresh: undefined }));
  }
  show({ savedAt, trouble: visit?.trouble });
  if (savedAt) emit("saved", { savedAt });
  onNotice(({ type }) => type === "fresh" && offerFresh());
  await Promise.all([offerFresh(), checkConnection()]);
}
