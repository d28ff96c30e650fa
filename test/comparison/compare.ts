import { cpSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { repo, someFont, tempProject } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { succeed } from "../support/site.ts";
import { type Engine, openTab, type Tab } from "../support/tab.ts";
import { withoutKnownDifferences } from "./differences.ts";

/** The app as it was, and after `init` with nothing and with all that watches requests. */
const SETUPS = {
  untouched: undefined,
  defaults: [],
  "signed-in pages and an outbox": ["--cache-signed-in", "--outbox", "/elsewhere/*"],
};

export interface App {
  name: string;
  url: string;
  port: number;
}

export function startApps(): Promise<App[]> {
  return Promise.all(
    Object.entries(SETUPS).map(async ([name, flags]) => {
      const dir = tempProject();
      cpSync(join(repo, "test/comparison/app"), dir, { recursive: true });
      if (flags) await succeed(dir, ["init", "--yes", ...flags]);
      const env = { FONT: someFont(), NODE_ENV: "production", NODE_PATH: join(repo, "node_modules") };
      return { name, ...(await startServer(dir, ["node", "app.js"], { env })) };
    }),
  );
}

async function takeReceived({ url }: App) {
  const received = await (await fetch(`${url}/control/received`, { method: "POST" })).json();
  // Now and then Firefox asks for it though the page names an icon, of the untouched app as well.
  return received.filter(({ line }) => line !== "GET /favicon.ico");
}

export interface Side extends App {
  tab: Tab;
  /** Tells the app how to answer, and gives the URL. */
  define(answer: object): Promise<string>;
}

let lastId = 0;

/** A browser on each app's home page, with the worker in control where there is one. */
export async function openComparison(apps: App[], engine: Engine, options = {}) {
  const tabs = await Promise.all(apps.map(() => openTab(engine, options)));

  async function run(app: App, tab: Tab, firstId: number, scenario: (side: Side) => Promise<unknown>) {
    let id = firstId;
    async function define(answer: object) {
      const headers = { "Content-Type": "application/json" };
      await fetch(`${app.url}/control/${++id}`, { method: "PUT", headers, body: JSON.stringify(answer) });
      lastId = Math.max(lastId, id);
      return `/case/${id}`;
    }
    await tab.goto(app.url);
    expect(await tab.evaluate("window.pwa?.ready")).toBe(app.name === "untouched" ? undefined : true);
    await takeReceived(app);
    const seen = await scenario({ ...app, tab, define });
    // A request that we add would come a moment later.
    await sleep(100);
    return { seen, received: withoutKnownDifferences(await takeReceived(app), engine) };
  }

  return {
    /** Runs the scenario on every app, requires the same of all, and gives what the untouched one did. */
    async compare(scenario: (side: Side) => Promise<unknown>, { onlySeen = false } = {}) {
      const firstId = lastId;
      const runs = apps.map((app, index) => run(app, tabs[index], firstId, scenario));
      await Promise.allSettled(runs);
      const [control, ...ours] = await Promise.all(runs);
      for (const [index, { seen, received }] of ours.entries()) {
        expect({ seen, received: onlySeen ? control.received : received }, apps[index + 1].name).toEqual(control);
      }
      return control;
    },
    close: () => Promise.all(tabs.map((tab) => tab.close())),
  };
}
