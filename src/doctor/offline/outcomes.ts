import { type Finding, type FindingId, finding, type Outcome, outcome } from "../finding.ts";
import { configLine } from "./config-lines.ts";
import type { Cause, Opens, PageResult, Setup } from "./types.ts";
import { brief, byCause, signInAdvice, verdictOn } from "./wording.ts";

const MAX_LISTED = 5;

const IDS: Record<Exclude<Opens, "saved-copy">, FindingId> = {
  "signed-out-copy": "browser.unsaved",
  "offline-page": "browser.unsaved",
  "browser-error": "browser.offline",
  "not-tried": "page.unreachable",
};

function explained(id: FindingId, subject: string, causes: Cause[]): Finding {
  const fixes = causes.map(({ fix, config }) => (config ? `${fix}\n${configLine(config)}` : fix));
  return finding(id, [subject, ...causes.map(({ why }) => why)].join(" "), fixes.join("\n"));
}

function findingsOn(page: PageResult, { signedIn }: Setup): Finding[] {
  const { url, opens, causes, missing, needsSignIn } = page;
  const name = brief(url);
  const gaps = byCause(missing).map(({ causes, items }) => {
    const listed = items.slice(0, MAX_LISTED).map((item) => `${item.kind} ${brief(item.url, url)}`);
    const more = items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : "";
    return explained("browser.missing", `${name} lacks ${listed.join(", ")}${more}.`, causes);
  });
  return [
    ...(needsSignIn ? [explained("browser.sign-in", `${name} needs a sign-in.`, [signInAdvice(signedIn)])] : []),
    ...(opens === "saved-copy" || causes.length === 0
      ? gaps
      : [explained(IDS[opens], `${name} ${opens === "not-tried" ? "does not open" : "is not saved"}.`, causes)]),
  ];
}

/** A check for each page, after one that says whether the worker answered for them all. */
export function pageOutcomes(pages: PageResult[], setup: Setup): Outcome[] {
  const each = pages.map((page): Outcome => {
    // Other checks have already said that there is no worker, or that the start URL fails.
    const isTold = page.opens === "not-tried" ? page.role === "start" : !setup.scope;
    return {
      ...outcome(`Offline: ${brief(page.url)}`, isTold ? undefined : findingsOn(page, setup)),
      verdict: verdictOn(page),
    };
  });
  const answered = pages.every(({ opens }) => opens !== "browser-error") ? "ok" : "error";
  return [{ name: "Chromium: offline reload", status: setup.scope ? answered : "skipped", findings: [] }, ...each];
}
