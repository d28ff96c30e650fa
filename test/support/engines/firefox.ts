import puppeteer from "puppeteer-core";
import { requireBrowser } from "../../../scripts/find-browser.js";
import { tempProject } from "../project.ts";
import type { Browser } from "./types.ts";

export async function startFirefox(): Promise<Browser> {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: requireBrowser("firefox"),
    timeout: 90_000,
    extraPrefsFirefox: {
      "browser.download.folderList": 2,
      "browser.download.dir": tempProject(),
      // Painting its own window takes a third of the CPU time of a navigation.
      "layout.frame_rate": 5,
      "ui.prefersReducedMotion": 1,
    },
  });
  return {
    async open() {
      const context = await browser.createBrowserContext();
      const page = await context.newPage();
      return {
        run: (expression) => page.evaluate(expression),
        enter: async (url) => void page.goto(url).catch(() => {}),
        forceReload: () => page.evaluate("void setTimeout(() => location.reload(true))"),
        close: () => context.close(),
      };
    },
    close: () => browser.close(),
  };
}
