import { existsSync } from "node:fs";
import { createRequire as makeRequire } from "node:module";
import { delimiter, join } from "node:path";
import type { BrowserContext, BrowserType } from "playwright-core";
import { UserError } from "../../errors.ts";
import { isLoopback } from "../web/urls.ts";

/** A window like an installed app's, where `display-mode` is "standalone". It starts blank, so no request is missed. */
const APP_WINDOW = "--app=data:text/html,";

function loadDriver(root: string): BrowserType {
  for (const from of [import.meta.url, join(root, "package.json")]) {
    try {
      return makeRequire(from)("playwright-core").chromium;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  throw new UserError("--browser needs playwright-core, which is not installed.", {
    remedy: "npm install --save-dev playwright-core",
  });
}

/** A channel is a browser that the driver knows how to find: Chrome, Edge, or one it downloaded itself. */
function browsersToTry(): ({ executablePath: string } | { channel: string })[] {
  const { CHROMIUM_PATH, PATH = "" } = process.env;
  if (CHROMIUM_PATH) return [{ executablePath: CHROMIUM_PATH }];
  const commands = PATH.split(delimiter).flatMap((folder) => [
    join(folder, "chromium"),
    join(folder, "chromium-browser"),
  ]);
  const executablePath = commands.find((path) => existsSync(path));
  return [
    ...(executablePath ? [{ executablePath }] : []),
    ...["chrome", "msedge", "chromium"].map((channel) => ({ channel })),
  ];
}

/** The sandbox cannot start as root or in many containers, which is where one's own site gets tested. */
function sandboxesToTry(url: URL, visible: boolean): boolean[] {
  if (process.getuid?.() === 0) return [false];
  if (!isLoopback(url)) return [true];
  // Signing in may lead to other sites.
  return visible ? [true, false] : [false];
}

function needScreen(): void {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform !== "linux" || DISPLAY || WAYLAND_DISPLAY) return;
  throw new UserError("--login opens a window, but there is no screen to show it on: DISPLAY is not set.", {
    remedy: "Run the command on a desktop, or leave out --login.",
  });
}

/** A throwaway profile, not a private window: those can install nothing. */
export async function launch(
  url: URL,
  { root, proxy, visible }: { root: string; proxy: string; visible: boolean },
): Promise<BrowserContext> {
  const driver = loadDriver(root);
  if (visible) needScreen();
  const [username = "", password = ""] = [url.username, url.password].map(decodeURIComponent);
  const options = {
    args: [`--proxy-server=${proxy}`, "--proxy-bypass-list=<-loopback>", "--disable-quic", APP_WINDOW],
    headless: !visible,
    // A person can then resize the window. We set the size ourselves for each picture.
    viewport: null,
    ...(username && { httpCredentials: { username, password, origin: url.origin } }),
  };
  let reason: string | undefined;
  const sandboxes = sandboxesToTry(url, visible).map((chromiumSandbox) => ({ chromiumSandbox }));
  const attempts = browsersToTry().flatMap((browser) => sandboxes.map((sandbox) => ({ ...browser, ...sandbox })));
  for (const attempt of attempts) {
    try {
      return await driver.launchPersistentContext("", { ...options, ...attempt });
    } catch (error) {
      reason ??= firstLine(error);
    }
  }
  throw new UserError(`No Chromium could be started: ${reason}`, {
    remedy: "Run `npx playwright-core install chromium`, or set CHROMIUM_PATH to Chrome, Edge or Chromium.",
  });
}

/** The driver's errors go on to a log of its calls. */
export const firstLine = (error: unknown): string =>
  (error as Error).message
    .replace(/^\w+\.\w+: /, "")
    .replace(/\n.*/s, "")
    .trim();
