import type { Load } from "../browser/tab.ts";
import type { Tour } from "../browser/tour.ts";
import { isWithin } from "../web/urls.ts";
import { causesOf, REDIRECTED } from "./causes.ts";
import { gapsBetween } from "./gaps.ts";
import type { Cause, Opens, PageResult, Setup } from "./types.ts";
import { isPersonal } from "./viewer.ts";

type Visited = Tour["stops"][number];

function onlineFault({ failure, document }: Load): string | undefined {
  if (failure) return `does not load: ${failure}`;
  return (document?.status ?? 0) >= 400 ? `answers ${document?.status}` : undefined;
}

function opening({ online, offline }: Visited, unseen: Load | undefined): Opens {
  if (onlineFault(online)) return "not-tried";
  const { document, digest } = offline;
  if (!document?.fromWorker) return "browser-error";
  const isAnswerToAnything = digest !== undefined && digest === unseen?.digest && digest !== online.digest;
  if ((document.status ?? 0) >= 400 || isAnswerToAnything) return "offline-page";
  return isPersonal(online.document) && !isPersonal(document) ? "signed-out-copy" : "saved-copy";
}

function whyNotSaved({ url, online }: Visited, opens: Opens, setup: Setup): Cause[] {
  const { scope } = setup;
  if (opens === "saved-copy") return [];
  if (opens === "not-tried") {
    const isGated = [401, 403].includes(online.document?.status ?? 0) && !setup.signedIn;
    const fix = isGated ? "Add --login, and sign in first." : "Check the address, and that it opens in a browser.";
    return [{ why: `With the server there, it ${onlineFault(online)}.`, fix }];
  }
  if (!scope) return [{ why: "No service worker is active.", fix: "Mend what browser.worker reports." }];
  if (!isWithin(url, scope)) {
    const why = `It is outside ${scope.pathname}, which is all that the worker controls.`;
    return [{ why, fix: "Move the page under that path, or serve the worker from a wider one." }];
  }
  const { document } = online;
  if (opens === "browser-error" || !document) {
    const fix = "Have the worker answer navigations from its cache, or with an offline page, when fetch fails.";
    return [{ why: "The worker did not answer for it.", fix }];
  }
  // After a redirect, it is the page at the end that would have been saved.
  const landed = document.redirected ? { ...document, url: online.url } : document;
  return causesOf({ wanted: landed, online: landed, page: document }, { ...setup, scope });
}

/** Compares each page as it was online with what is left of it offline. */
export function judgePages({ stops, stored, unseen }: Tour, setup: Setup): PageResult[] {
  const { scope, settings } = setup;
  return stops.map((stop) => {
    const { url, role, online, offline } = stop;
    const opens = opening(stop, unseen);
    const hasMoved = online.url.split("#")[0] !== url.href.split("#")[0];
    const needsSignIn = hasMoved && online.asksForPassword;
    const missing =
      scope && opens === "saved-copy"
        ? gapsBetween(online, offline, { stored, settings }).map((gap) => ({
            kind: gap.wanted.kind,
            url: gap.wanted.url,
            causes: causesOf(gap, { ...setup, scope }),
          }))
        : [];
    return {
      url: url.href,
      role,
      title: online.title,
      ledTo: hasMoved ? online.url : undefined,
      needsSignIn,
      signedIn: isPersonal(online.document),
      opens,
      // A redirect to the sign-in form is not one to mend.
      causes: whyNotSaved(stop, opens, setup).filter((cause) => !(needsSignIn && cause === REDIRECTED)),
      missing,
      pictures: { online: online.picture, offline: offline.picture },
    };
  });
}
