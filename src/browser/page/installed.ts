import { adoptFirstVisit } from "./first-visit.ts";
import { keepMarkedLinks } from "./marked-links.ts";
import { settings } from "./state.ts";
import { ask } from "./worker-link.ts";

// With `cache.signedIn: "installed"`, a person's pages are kept once the app has been opened as an installed app.

const asApp = settings.asApp ? matchMedia(settings.asApp) : undefined;

/** Says whether this is the first time, so that the worker has let this page and its files go by. */
export async function reportIfInstalled(): Promise<boolean> {
  const isApp = asApp && (asApp.matches || (navigator as { standalone?: boolean }).standalone);
  return Boolean(isApp && (await ask("installed")));
}

/** On a desktop, installing moves the open page into the app's window. */
export function watchForInstall(): void {
  asApp?.addEventListener("change", async () => {
    if (!(await reportIfInstalled())) return;
    await adoptFirstVisit();
    keepMarkedLinks(true);
  });
}
