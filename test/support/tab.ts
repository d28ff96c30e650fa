import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, onTestFinished } from "vitest";
import { startChromium } from "./engines/chromium.ts";
import { startFirefox } from "./engines/firefox.ts";
import type { Browser, Driven, TabOptions } from "./engines/types.ts";
import { startWebKit } from "./engines/webkit.ts";

// One small driver over three engines, so that a browser test is written once.

const STARTERS = { chromium: startChromium, firefox: startFirefox, webkit: startWebKit };
export type Engine = keyof typeof STARTERS;
export const ENGINES = Object.keys(STARTERS) as Engine[];

const browsers = new Map<Engine, Promise<Browser>>();
afterAll(() => Promise.all([...browsers.values()].map(async (browser) => (await browser).close())));

type Script = string | ((argument: never) => unknown);

function tabOver(driven: Driven) {
  /** Values travel as JSON, which all the drivers treat alike. */
  async function evaluate(script: Script, argument?: unknown) {
    const expression = typeof script === "string" ? script : `(${script})(${JSON.stringify(argument)})`;
    const json = await driven.run(`Promise.resolve(${expression}).then((value) => JSON.stringify({ value }))`);
    return JSON.parse(json as string).value;
  }

  /** A script that is caught by a navigation may fail, or never end. */
  async function until(condition: string) {
    const deadline = Date.now() + 60_000;
    let pause = 40;
    while (!(await Promise.race([evaluate(`Boolean(${condition})`).catch(() => false), sleep(2000, false)]))) {
      if (Date.now() > deadline) throw new Error(`Never true: ${condition}`);
      // On a busy machine, asking often slows what is waited for.
      await sleep(pause);
      pause = Math.min(pause * 2, 250);
    }
  }

  /** Watches by script, because the drivers do not always report a navigation that a worker answers. */
  async function navigate(start: () => Promise<unknown>, state = "document.readyState === 'complete'") {
    await evaluate(
      "(window.left = true, addEventListener('pageshow', ({ persisted }) => persisted && (window.left = false)))",
    );
    await start();
    // A browser that changes process shows an empty document on the way.
    await until(`!window.left && document.body?.firstElementChild && ${state}`);
  }

  const start = (statements: string) => evaluate(`void setTimeout(() => { ${statements} })`);
  return {
    evaluate,
    until,
    /** Runs statements without waiting for what they cause. */
    start,
    goto: (url: string, state?: string) => navigate(() => driven.enter(url), state),
    /** Runs statements that lead to another page, and waits for it. */
    leaveBy: (statements: string, state?: string) => navigate(() => start(statements), state),
    forceReload: () => navigate(driven.forceReload),
    textContent: (selector: string) => evaluate((query) => document.querySelector(query)?.textContent, selector),
    /** What the status bar says. */
    status: () =>
      evaluate(
        "document.querySelector('pwa-status')?.shadowRoot.querySelector('aside:not([hidden]) [role=status]')?.textContent ?? ''",
      ),
    close: () => driven.close(),
  };
}

export type Tab = ReturnType<typeof tabOver>;

/** A tab in a profile of its own, for the caller to close. */
export async function openTab(engine: Engine, options: TabOptions = {}) {
  if (!browsers.has(engine)) browsers.set(engine, STARTERS[engine]());
  return tabOver(await (await browsers.get(engine)).open(options));
}

/** The same, closed when the test ends. */
export async function newTab(engine: Engine, options?: TabOptions) {
  const tab = await openTab(engine, options);
  onTestFinished(() => tab.close().then(() => {}));
  return tab;
}
