import type { BrowserContext, Page } from "playwright-core";
import { UserError } from "../../errors.ts";
import { finding, type Outcome, outcome } from "../finding.ts";
import type { Observed } from "../site/visit.ts";
import { withoutPassword } from "../web/urls.ts";
import { firstLine, launch } from "./launch.ts";
import { type AwaitSignIn, letSignIn } from "./login.ts";
import { watchWorker } from "./registration.ts";
import { type Relay, startRelay } from "./relay.ts";
import { type Screenshot, takeScreenshots } from "./screenshots.ts";
import { listStops } from "./stops.ts";
import { Tab } from "./tab.ts";
import { type Tour, takeTour } from "./tour.ts";
import { installVerdict } from "./verdict.ts";

const MAX_SECONDS = 90;
const SECONDS_PER_PAGE = 30;

export interface BrowserOptions {
  /** The driver may be installed in this project. */
  root: string;
  /** To try as well as the given URL and the start URL. */
  pages?: URL[];
  /** Opens a visible window, for a person to sign in first. */
  awaitSignIn?: AwaitSignIn | undefined;
  /** Picture each page online and offline. */
  pictures?: boolean;
  /** Picture the given URL for the install dialog. */
  screenshots?: boolean;
}

export interface BrowserReport extends Observed {
  outcomes: Outcome[];
  installable?: boolean;
  tour?: Tour;
  screenshots?: Screenshot[];
}

async function trySite(page: Page, url: URL, relay: Relay, options: BrowserOptions): Promise<BrowserReport> {
  const devtools = await page.context().newCDPSession(page);
  const waitForWorker = await watchWorker(page, devtools);
  await page.goto(url.href);
  const { registration, findings } = await waitForWorker();
  const objections = await installVerdict(devtools);
  const html = await page.content();
  const scope = registration?.scope;
  const stops = await listStops(devtools, {
    given: url,
    named: options.pages ?? [],
    landed: new URL(page.url()),
    scope,
  });

  const tab = await Tab.watch(page, devtools);
  const screenshots = options.screenshots ? await takeScreenshots(tab, url) : [];
  const withPicture = Boolean(options.pictures);
  const tour = await takeTour({ tab, devtools, relay }, stops, { scope, withPicture });
  const outcomes = [outcome("Chromium: install", objections), outcome("Chromium: worker", findings)];
  return { outcomes, installable: objections.length === 0, registration, html, tour, screenshots };
}

export async function tryInBrowser(given: URL, options: BrowserOptions): Promise<BrowserReport> {
  const { root, pages = [], awaitSignIn } = options;
  const url = withoutPassword(given);
  const relay = await startRelay();
  let context: BrowserContext | undefined;
  let limit: NodeJS.Timeout | undefined;
  // The person may have closed it already.
  const close = (reason?: string): Promise<void> | undefined => context?.close({ reason }).catch(() => {});
  try {
    context = await launch(given, { root, proxy: relay.url, visible: Boolean(awaitSignIn) });
    const page = context.pages()[0] ?? (await context.newPage());
    if (awaitSignIn) await letSignIn(page, url, awaitSignIn);
    // A page that never yields would hang any call into it; closing the browser ends them all.
    const seconds = MAX_SECONDS + pages.length * SECONDS_PER_PAGE;
    limit = setTimeout(() => close(`the limit of ${seconds} s passed`), seconds * 1000);
    return await trySite(page, url, relay, options);
  } catch (error) {
    const fault =
      error instanceof UserError
        ? finding("browser.unavailable", error.message, error.remedy)
        : finding(
            "browser.unavailable",
            `Chromium could not try the page: ${firstLine(error)}`,
            "Check that it loads in a browser.",
          );
    return { outcomes: [outcome("Chromium", [fault])] };
  } finally {
    clearTimeout(limit);
    relay.cut();
    await close();
  }
}
