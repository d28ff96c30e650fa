import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { CDPSession, Page } from "playwright-core";
import { firstLine } from "./launch.ts";
import { type Exchange, type Traffic, watchTraffic } from "./traffic.ts";

const LOAD_MS = 15_000;
const RETRY_MS = 1000;
const ERROR_PAGE = /^chrome-error:/;

export interface Screen {
  width: number;
  height: number;
  deviceScaleFactor: number;
  mobile: boolean;
}

/** What came of opening one URL. */
export interface Load {
  /** Why no page came at all. */
  failure?: string;
  /** Where the window ended up. */
  url: string;
  title: string;
  /** Tells whether two loads got the same HTML. */
  digest?: string | undefined;
  asksForPassword: boolean;
  document?: Exchange | undefined;
  requests: Exchange[];
  /** A JPEG, in base64. */
  picture?: string | undefined;
}

/** The app's window. */
export class Tab {
  readonly #page: Page;
  readonly #devtools: CDPSession;
  readonly #traffic: Traffic;

  static async watch(page: Page, devtools: CDPSession): Promise<Tab> {
    return new Tab(page, devtools, await watchTraffic(page.context(), devtools));
  }

  private constructor(page: Page, devtools: CDPSession, traffic: Traffic) {
    this.#page = page;
    this.#devtools = devtools;
    this.#traffic = traffic;
  }

  async resize(screen: Screen): Promise<void> {
    await this.#devtools.send("Emulation.setDeviceMetricsOverride", screen);
  }

  /** In base64. */
  async picture(format: "png" | "jpeg"): Promise<string> {
    return (await this.#devtools.send("Page.captureScreenshot", { format })).data;
  }

  /** Leaves the page, so that its requests are not taken for the next one's, and a new #fragment is a new load. */
  async leave(): Promise<void> {
    const blank = (): Promise<unknown> => this.#page.goto("about:blank");
    // A navigation that is still on its way in, as the browser's error page may be, interrupts this.
    await blank().catch(() => sleep(RETRY_MS).then(blank));
    this.#traffic.reset();
  }

  async emptyHttpCache(): Promise<void> {
    await this.#devtools.send("Network.clearBrowserCache");
  }

  async load(url: URL, { withPicture = false } = {}): Promise<Load> {
    await this.leave();
    try {
      const response = await this.#page.goto(url.href, { waitUntil: "commit", timeout: LOAD_MS });
      // A page whose script is slow to come is still there to be judged.
      await this.#page.waitForLoadState("domcontentloaded", { timeout: LOAD_MS }).catch(() => {});
      const exchanges = await this.#traffic.settled();
      if (ERROR_PAGE.test(this.#page.url())) throw new Error("it leads to a page that does not load");
      const document = exchanges.find(({ kind }) => kind === "page");
      const html = document?.state === "done" ? await response?.body().catch(() => undefined) : undefined;
      return {
        url: this.#page.url(),
        title: await this.#page.title(),
        digest: html && createHash("sha256").update(html).digest("hex"),
        asksForPassword: (await this.#page.locator("input[type=password]:visible").count()) > 0,
        document,
        requests: exchanges.filter((exchange) => exchange !== document),
        picture: withPicture ? await this.picture("jpeg") : undefined,
      };
    } catch (error) {
      if (this.#page.isClosed()) throw error;
      const failure = firstLine(error).replace(/ at https?:.*|\.$/, "");
      if (/^net::(?!ERR_ABORTED)/.test(failure))
        await this.#page.waitForURL(ERROR_PAGE, { timeout: RETRY_MS }).catch(() => {});
      return { failure, url: url.href, title: "", asksForPassword: false, requests: [] };
    }
  }
}
