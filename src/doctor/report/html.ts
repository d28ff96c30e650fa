import { readTemplate, render } from "../../assets/runtime/render.ts";
import { configBlock, configLine } from "../offline/config-lines.ts";
import { brief, byCause, signInAdvice, verdictOn } from "../offline/wording.ts";
import type { SiteReport } from "../site/index.ts";

/** One page that needs nothing else. The template escapes all text, and its policy lets nothing run or load. */
export function reportHtml({ url, installable, outcomes, offline }: SiteReport): string {
  const { pages = [], notes = [], signedIn = false } = offline ?? {};
  const sections = pages.map((page) => {
    const isWhole = page.opens === "saved-copy" && page.missing.length === 0 && !page.needsSignIn;
    const isError = page.opens === "browser-error" || page.opens === "not-tried";
    return {
      ...page,
      name: brief(page.url),
      verdict: verdictOn(page),
      status: isError ? "error" : isWhole ? "ok" : "warning",
      causes: [...(page.needsSignIn ? [signInAdvice(signedIn)] : []), ...page.causes],
      gaps: byCause(page.missing),
    };
  });
  return render("report/report.html.ejs", {
    url,
    installable,
    notes,
    sections,
    isPrivate: signedIn && pages.length > 0,
    config: configBlock(pages).join("\n"),
    // A page's own check has a section to itself.
    checks: outcomes.filter(({ verdict }) => verdict === undefined),
    date: `${new Date().toISOString().slice(0, 16).replace("T", " ")} UTC`,
    css: readTemplate("report/report.css"),
    brief,
    configLine,
  });
}
