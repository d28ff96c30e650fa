import type { Outcome } from "../doctor/finding.ts";
import { configBlock } from "../doctor/offline/config-lines.ts";
import type { OfflineReport } from "../doctor/offline/index.ts";
import { UserError } from "../errors.ts";
import type { Context, WriteFlags } from "./context.ts";
import { EXAMPLE, pageUrls, siteUrl } from "./doctor/addresses.ts";
import { awaitEnter } from "./doctor/sign-in.ts";
import type { Output, Style } from "./terminal/output.ts";
import { PROGRAM } from "./terminal/shell.ts";

export interface DoctorFlags extends WriteFlags {
  browser?: boolean;
  report?: string;
  login?: boolean;
  screenshots?: boolean;
}

const STYLES: Record<Outcome["status"], Style> = { ok: "green", warning: "yellow", error: "red", skipped: "dim" };
const INDENT = " ".repeat(11);

/** Each of them is reason enough to start the browser. */
const browserFlagIn = (flags: DoctorFlags): string | undefined =>
  (["browser", "report", "login", "screenshots"] as const).find((name) => flags[name] !== undefined);

const counted = (count: number, noun: string): string => `${count || "no"} ${noun}${count === 1 ? "" : "s"}`;

/** Returns the exit status. */
function report(output: Output, outcomes: Outcome[]): number {
  for (const { name, status, verdict, findings } of outcomes) {
    output.line([STYLES[status], status.padStart(INDENT.length - 2)], "  ", name, verdict ? ` ${verdict}` : "");
    for (const { id, severity, evidence, fix } of findings) {
      output.line(INDENT, [STYLES[severity], id], " ", evidence);
      output.line(INDENT, ["dim", "  Fix: "], fix.replaceAll("\n", `\n${INDENT}    `));
    }
  }
  const findings = outcomes.flatMap((outcome) => outcome.findings);
  output.record({ checks: outcomes.map(({ name, status }) => ({ name, status })), findings });
  const errors = findings.filter(({ severity }) => severity === "error").length;
  output.heading(`Found ${counted(errors, "error")} and ${counted(findings.length - errors, "warning")}.`);
  return errors > 0 ? 1 : 0;
}

function advise(output: Output, { pages, notes }: OfflineReport): void {
  output.record({ pages: pages.map(({ pictures: _, ...page }) => page), notes });
  for (const note of notes) output.line(note);
  const lines = configBlock(pages);
  if (lines.length === 0) return;
  output.heading(
    `To keep more, add this to what pwa.config.json has, run \`${PROGRAM} generate\` and restart the app:`,
  );
  for (const line of lines) output.line(["cyan", `  ${line}`]);
}

async function doctorSite(context: Context, flags: DoctorFlags, typed: string, named: string[]): Promise<number> {
  const { root, output } = context;
  // Bad input is refused before anyone has signed in or waited.
  const target = siteUrl(typed);
  const pages = pageUrls(target, named);
  const writeReport =
    flags.report === undefined
      ? undefined
      : (await import("../doctor/report/file.ts")).reportWriter(root, flags.report, Boolean(flags.force));
  if (flags.screenshots) (await import("../config/load.ts")).loadConfig(root);

  const { auditSite } = await import("../doctor/site/index.ts");
  const browser = {
    root,
    pages,
    awaitSignIn: flags.login ? awaitEnter : undefined,
    pictures: Boolean(writeReport),
    screenshots: Boolean(flags.screenshots),
  };
  const site = await auditSite(target, { browser: pages.length > 0 || browserFlagIn(flags) ? browser : undefined });
  const { url, installable, outcomes, offline } = site;
  output.record({ url, installable });
  output.line(["bold", url]);
  const status = report(output, outcomes);
  if (installable !== null) output.line(`Chromium ${installable ? "can" : "cannot"} install this site.`);
  if (offline) advise(output, offline);

  if (writeReport) {
    const path = writeReport((await import("../doctor/report/html.ts")).reportHtml(site));
    output.record({ report: path });
    output.line(`\nThe report is in ${path}${offline?.signedIn ? ", with pictures taken while signed in" : ""}.`);
  }
  if (!flags.screenshots) return status;
  return (await (await import("./doctor/screenshots.ts")).saveScreenshots(context, site, flags)) || status;
}

export async function doctor(context: Context, flags: DoctorFlags, ...args: unknown[]): Promise<number> {
  const { root, output } = context;
  const [typed, named] = args as [string | undefined, string[]];
  if (flags.dryRun && !flags.screenshots) {
    throw new UserError("--dry-run is for --screenshots: nothing else in doctor changes the project.", {
      remedy: "Add --screenshots, or leave out --dry-run.",
      exitCode: 2,
    });
  }
  if (typed !== undefined) return doctorSite(context, flags, typed, named);
  const flag = browserFlagIn(flags);
  if (flag) {
    const remedy = `${EXAMPLE} --${flag}${flag === "report" ? " offline.html" : ""}`;
    throw new UserError(`--${flag} needs the URL of a running site.`, { remedy, exitCode: 2 });
  }
  const status = report(output, await (await import("../doctor/project/index.ts")).auditProject(root));
  if (status === 0) output.line(`To check the running app too: ${PROGRAM} doctor <url>`);
  return status;
}
