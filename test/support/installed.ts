import type { Page } from "playwright-core";
import { expect } from "vitest";
import { launchChromium } from "./chromium.ts";

export const PHONE = { viewport: { width: 390, height: 700 } };

/** Opens a profile's app in a standalone window, as its icon does. */
export async function launchInstalled(profile: string, url: string): Promise<Page> {
  const args = [`--app=${url}`];
  const browser = await launchChromium(profile, { ...PHONE, args, ignoreDefaultArgs: ["about:blank"] });
  const find = () => browser.pages().find((page) => page.url().startsWith(new URL(url).origin));
  await expect.poll(find).toBeDefined();
  const page = find() as Page;
  await page.waitForLoadState();
  return page;
}
