import { chromium } from "playwright-core";
import { requireBrowser } from "../../../scripts/find-browser.js";
import { closeContext } from "../chromium.ts";
import { CHROMIUM_FLAGS } from "../chromium-flags.ts";
import type { Browser } from "./types.ts";

export async function startChromium(): Promise<Browser> {
  const browser = await chromium.launch({
    executablePath: requireBrowser("chromium"),
    args: CHROMIUM_FLAGS,
    ignoreDefaultArgs: ["--disable-back-forward-cache"],
  });
  return {
    async open({ credentials }) {
      const context = await browser.newContext({ httpCredentials: credentials });
      const page = await context.newPage();
      // Playwright's own evaluate loses track of a page that the back-forward cache restores.
      const session = await context.newCDPSession(page);
      return {
        async run(expression) {
          const options = { expression, awaitPromise: true, returnByValue: true, userGesture: true };
          const { result, exceptionDetails } = await session.send("Runtime.evaluate", options);
          if (exceptionDetails) throw new Error(result.description);
          return result.value;
        },
        enter: async (url) => void session.send("Page.navigate", { url }).catch(() => {}),
        forceReload: () => session.send("Page.reload", { ignoreCache: true }),
        close: () => closeContext(context),
      };
    },
    close: () => browser.close(),
  };
}
