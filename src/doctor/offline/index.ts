import type { Tour } from "../browser/tour.ts";
import type { Outcome } from "../finding.ts";
import { pageOutcomes } from "./outcomes.ts";
import { judgePages } from "./pages.ts";
import type { PageResult, Setup } from "./types.ts";

/** What visitors will see without the server. */
export interface OfflineReport {
  pages: PageResult[];
  outcomes: Outcome[];
  /** Whether a person signed in, or the URL had a password. */
  signedIn: boolean;
  /** What the reader must know to read the rest rightly. */
  notes: string[];
}

function notesOn(pages: PageResult[], { settings, signedIn }: Setup): string[] {
  if (!settings) return [];
  const sawPerson = pages.some((page) => page.signedIn);
  if (signedIn && !sawPerson) {
    return ["The server took these pages for nobody's. If you did sign in, check viewer() in the hooks file."];
  }
  if (!sawPerson || settings.signedIn !== "installed") return [];
  return [
    'cache.signedIn is "installed", so a browser that has never opened the installed app keeps no signed-in page.',
  ];
}

export function judgeOffline(tour: Tour, setup: Setup): OfflineReport {
  const pages = judgePages(tour, setup);
  return { pages, outcomes: pageOutcomes(pages, setup), signedIn: setup.signedIn, notes: notesOn(pages, setup) };
}
