import type { BrowserOptions } from "../browser/index.ts";
import type { Screenshot } from "../browser/screenshots.ts";
import { blocksInstall, type Outcome, outcome, runChecks } from "../finding.ts";
import { judgeOffline, type OfflineReport } from "../offline/index.ts";
import { Client, type ClientOptions } from "../web/client.ts";
import { withoutPassword } from "../web/urls.ts";
import { settingsIn } from "../web/worker-source.ts";
import { csp } from "./csp.ts";
import { health } from "./health.ts";
import { icons } from "./icons.ts";
import { install } from "./install.ts";
import { manifest } from "./manifest.ts";
import { origin } from "./origin.ts";
import { precache } from "./precache.ts";
import { pageFaults } from "./reachable.ts";
import { release } from "./release.ts";
import { startUrl } from "./start-url.ts";
import { AS_NAVIGATION, visit } from "./visit.ts";
import { worker } from "./worker.ts";
import { workerCache } from "./worker-cache.ts";

const CHECKS = [origin, manifest, install, startUrl, icons, worker, workerCache, csp, precache, release, health];

export interface SiteOptions extends ClientOptions {
  /** Also try the site in Chromium. */
  browser?: BrowserOptions | undefined;
}

export interface SiteReport {
  /** After redirects. */
  url: string;
  /** Null if there was no page to judge. */
  installable: boolean | null;
  outcomes: Outcome[];
  /** Absent unless a browser tried the pages. */
  offline: OfflineReport | undefined;
  screenshots: Screenshot[];
}

export async function auditSite(given: URL, options: SiteOptions = {}): Promise<SiteReport> {
  const url = withoutPassword(given);
  const client = new Client(given, options);
  const reply = await client.get(url, AS_NAVIGATION);
  const faults = pageFaults(url, reply);
  const loaded = faults.length === 0;
  const tried =
    loaded && options.browser
      ? await (await import("../browser/index.ts")).tryInBrowser(given, options.browser)
      : undefined;
  const site = loaded ? await visit(client, reply, tried) : undefined;
  const offline =
    tried?.tour &&
    judgeOffline(tried.tour, {
      scope: tried.registration?.scope,
      settings: site?.worker && settingsIn(site.worker.text),
      signedIn: Boolean(options.browser?.awaitSignIn || given.username),
    });
  const outcomes = [
    outcome("Page", faults),
    ...(await runChecks(CHECKS, site)),
    ...(tried?.outcomes ?? []),
    ...(offline?.outcomes ?? []),
  ];
  const blocked = outcomes.some(({ findings }) => findings.some(blocksInstall));
  const installable = tried?.installable ?? (blocked ? false : loaded || null);
  return { url: reply.url.href, installable, outcomes, offline, screenshots: tried?.screenshots ?? [] };
}
