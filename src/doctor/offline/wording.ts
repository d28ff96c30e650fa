import type { Kind } from "../browser/traffic.ts";
import { shown } from "../web/urls.ts";
import type { Cause, Missing, Opens, PageResult } from "./types.ts";

// The words that the terminal and the report share.

const OPENS: Record<Opens, string> = {
  "saved-copy": "opens from its saved copy",
  "signed-out-copy": "opens as it was before signing in",
  "offline-page": "shows the offline page",
  "browser-error": "shows the browser's error page",
  "not-tried": "was not tried",
};

const NOUNS: Partial<Record<Kind, string>> = { style: "stylesheet", data: "data request", media: "media file" };

/** Only the path, if it is on the same origin as the page. */
export function brief(url: string, page = url): string {
  const { origin } = new URL(page);
  const text = shown(new URL(url));
  return text.startsWith(`${origin}/`) ? text.slice(origin.length) : text;
}

function tally(missing: Missing[]): string {
  const counts = [...new Set(missing.map(({ kind }) => kind))].map((kind) => {
    const count = missing.filter((each) => each.kind === kind).length;
    return `${count} ${NOUNS[kind] ?? kind}${count === 1 ? "" : "s"}`;
  });
  return new Intl.ListFormat("en-GB").format(counts);
}

/** Follows the page's address: "opens from its saved copy, without 2 images". */
export function verdictOn({ url, ledTo, opens, missing }: PageResult): string {
  const route = ledTo ? `leads to ${brief(ledTo, url)}, and ` : "";
  const lack = missing.length > 0 ? `, without ${tally(missing)}` : ", with nothing missing";
  return route + OPENS[opens] + (opens === "saved-copy" ? lack : "");
}

/** What is missing for the same reasons is told together. */
export function byCause(missing: Missing[]): { causes: Cause[]; items: Missing[] }[] {
  const groups = new Map<string, { causes: Cause[]; items: Missing[] }>();
  for (const item of missing) {
    const key = JSON.stringify(item.causes.map(({ why, config }) => [why, config]));
    const group = groups.get(key) ?? { causes: item.causes, items: [] };
    group.items.push(item);
    groups.set(key, group);
  }
  return [...groups.values()];
}

export const signInAdvice = (signedIn: boolean): Cause => ({
  why: "It led to a form that asks for a password, so the page behind that was not seen.",
  fix: signedIn ? "Finish signing in before you press Enter." : "Add --login, and sign in first.",
});
