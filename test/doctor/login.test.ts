import { once } from "node:events";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { requireBrowser } from "../../scripts/find-browser.js";
import { cli, tempProject } from "../support/project.ts";
import { configure, type Site, startSite } from "../support/site.ts";
import { idsOf } from "./site.ts";

let site: Site;
let display: string;
const screen = execa("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-noreset"], { reject: false });
afterAll(() => screen.kill());

beforeAll(async () => {
  display = `:${String(await once(screen.stdout, "data")).trim()}`;
  site = await startSite("express", { config: { cache: { signedIn: false, pages: ["/"] } } });
});

/** Runs `doctor --login` with a real window. `act` is the person at it, and reaches it through a debugging port. */
async function withWindow(args: string[], act: (window: Page, pressEnter: () => void) => Promise<unknown>) {
  const script = `#!/bin/sh\necho "$@" > "$0.args"\nexec "${requireBrowser("chromium")}" --remote-debugging-port=0 "$@"\n`;
  const wrapper = join(tempProject({ chromium: script }), "chromium");
  chmodSync(wrapper, 0o755);
  const options = { stdin: "pipe", env: { DISPLAY: display, CHROMIUM_PATH: wrapper } } as const;
  const running = cli(site.dir, ["doctor", `${site.url}/account`, "--login", "--json", ...args], options);
  expect(String(await once(running.stderr, "data"))).toContain("press Enter");
  const [, profile = ""] = /--user-data-dir=(\S+)/.exec(readFileSync(`${wrapper}.args`, "utf8")) ?? [];
  const port = Number.parseInt(readFileSync(join(profile, "DevToolsActivePort"), "utf8"), 10);
  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
  await act(browser.contexts()[0].pages()[0], () => running.stdin.write("\n"));
  const { stdout, exitCode } = await running;
  return { ...JSON.parse(stdout), exitCode };
}

async function signIn(window: Page, pressEnter: () => void) {
  expect(await window.evaluate("navigator.userAgent")).not.toContain("Headless");
  await window.fill("[name=username]", "ada");
  await window.fill("[name=password]", "secret");
  await window.press("[name=password]", "Enter");
  await window.waitForURL("**/account");
  await window.context().browser()?.close();
  pressEnter();
}

test("without --login, a page behind the sign-in is said to be unseen", async () => {
  const { stdout } = await cli(site.dir, ["doctor", site.url, "/account", "--json"]);
  const { pages, findings } = JSON.parse(stdout);
  expect(pages[1]).toMatchObject({ ledTo: `${site.url}/login`, needsSignIn: true, signedIn: false });
  expect(findings).toMatchObject([{ id: "browser.sign-in", fix: expect.stringContaining("--login") }]);
});

test("signed-in pages that are not kept name cache.signedIn, and are not saved as screenshots unasked", async () => {
  const { pages, warnings, errors, written } = await withWindow(["--screenshots"], signIn);
  const causes = [{ config: { cache: { signedIn: "installed" } } }];
  expect(pages).toMatchObject([
    { url: `${site.url}/account`, signedIn: true, opens: "offline-page", causes },
    { role: "start", signedIn: true, opens: "signed-out-copy", causes },
  ]);
  expect(warnings).toMatchObject([{ message: expect.stringContaining("as a signed-in person sees it") }]);
  expect(errors).toMatchObject([{ remedy: expect.stringContaining("--yes") }]);
  expect(written).toBe(false);
  expect(existsSync(join(site.dir, "pwa/public/screenshots"))).toBe(false);
});

test('with "installed" they open whole, and the report and the screenshots say whose pages they show', async () => {
  await configure(site.dir, { cache: { signedIn: "installed" } });
  await site.restart();
  const result = await withWindow(["--screenshots", "--yes", "--report", "report.html"], signIn);
  expect(result).toMatchObject({
    exitCode: 0,
    findings: [],
    pages: Array(2).fill({ signedIn: true, opens: "saved-copy", missing: [] }),
    notes: [expect.stringContaining("never opened the installed app")],
    warnings: [{ message: expect.stringContaining("as a signed-in person sees it") }],
    written: true,
  });
  expect(readFileSync(join(site.dir, "report.html"), "utf8")).toContain("taken while signed in");
});

test("closing the window ends the wait, and says what to do", async () => {
  const { findings, errors, exitCode } = await withWindow([], (window) => window.close());
  expect(errors).toEqual([]);
  expect(findings).toMatchObject([
    { id: "browser.unavailable", fix: expect.stringContaining("leave the window open") },
  ]);
  expect(exitCode).toBe(1);
});

test.each([
  ["no screen", () => "", "DISPLAY is not set"],
  ["nobody to press Enter", () => display, "its input has ended"],
])("--login with %s fails at once", async (_, screenName, message) => {
  const env = { DISPLAY: screenName(), WAYLAND_DISPLAY: "" };
  const { findings } = JSON.parse((await cli(site.dir, ["doctor", site.url, "--login", "--json"], { env })).stdout);
  expect(idsOf(findings)).toEqual(["browser.unavailable"]);
  expect(findings[0].evidence).toContain(message);
});
