import { setTimeout as sleep } from "node:timers/promises";
import { type BrowserContext, chromium } from "playwright-core";
import { afterAll } from "vitest";
import { requireBrowser } from "../../scripts/find-browser.js";
import { CHROMIUM_FLAGS } from "./chromium-flags.ts";
import { tempProject } from "./project.ts";

type ProfileOptions = Parameters<typeof chromium.launchPersistentContext>[1];

const open = new Set<BrowserContext>();
afterAll(() => Promise.all([...open].map((context) => context.close())));

/** A persistent profile: installability needs one, and reusing `profile` is a browser restart. */
export async function launchChromium(profile = tempProject(), { args = [], ...options }: ProfileOptions = {}) {
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: requireBrowser("chromium"),
    args: [...CHROMIUM_FLAGS, "--disable-quic", ...args],
    ...options,
  });
  open.add(context);
  context.on("close", () => open.delete(context));
  return context;
}

/** Closing may never end if a navigation is under way. What is left goes with the browser. */
export const closeContext = (context: BrowserContext) =>
  Promise.race([context.close(), sleep(20_000, undefined, { ref: false })]);
