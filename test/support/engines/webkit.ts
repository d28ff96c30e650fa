import { once } from "node:events";
import { execa } from "execa";
import { requireBrowser } from "../../../scripts/find-browser.js";
import { tempProject } from "../project.ts";
import { startServer } from "../server.ts";
import type { Browser, Driven } from "./types.ts";

const AWAIT_EXPRESSION = `const [done] = arguments;
  new Promise((resolve) => resolve(EXPRESSION)).then((value) => done({ value }), (error) => done({ failure: String(error) }));`;

/** WebKitGTK over WebDriver. A driver serves one session, which is one profile, so each tab has its own. */
async function openSession(display: string): Promise<Driven> {
  const home = tempProject();
  const driver = await startServer(home, ["WebKitWebDriver", "--port={port}"], {
    env: {
      DISPLAY: display,
      HOME: home,
      WEBKIT_DISABLE_COMPOSITING_MODE: "1",
      // Otherwise GTK starts a session bus and desktop services, which outlive the test.
      DBUS_SESSION_BUS_ADDRESS: "disabled:",
      NO_AT_BRIDGE: "1",
    },
  });
  async function call(method: string, path: string, body?: object) {
    const response = await fetch(driver.url + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  }
  const { sessionId } = await call("POST", "/session", {
    capabilities: {
      alwaysMatch: {
        pageLoadStrategy: "none",
        timeouts: { script: 100_000 },
        "webkitgtk:browserOptions": { binary: requireBrowser("webkit"), args: ["--automation"] },
      },
    },
  });
  const session = `/session/${sessionId}`;
  return {
    async run(expression) {
      const script = AWAIT_EXPRESSION.replace("EXPRESSION", () => expression);
      const { value, failure } = await call("POST", `${session}/execute/async`, { script, args: [] });
      if (failure) throw new Error(failure);
      return value;
    },
    enter: (url) => call("POST", `${session}/url`, { url }),
    // The driver has nothing stronger.
    forceReload: () => call("POST", `${session}/refresh`, {}),
    close: () => driver.stop(),
  };
}

export async function startWebKit(): Promise<Browser> {
  const screen = execa("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-noreset"], { reject: false });
  const failed = screen.then(({ message }) => Promise.reject(new Error(`Xvfb is needed for WebKit: ${message}`)));
  const [number] = await Promise.race([once(screen.stdout, "data"), failed]);
  return {
    open: () => openSession(`:${String(number).trim()}`),
    async close() {
      screen.kill();
      await screen;
    },
  };
}
