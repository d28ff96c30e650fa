import { cpSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { launchChromium } from "../support/chromium.ts";
import { launchInstalled, PHONE } from "../support/installed.ts";
import { repo, tempProject } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { commandFor, succeed } from "../support/site.ts";
import { heading, outbox, ready, statusBar, stored, submit, visit } from "../support/visitor.ts";

/** With SCREENSHOTS set to a folder, each step is pictured there. */
async function look(page: Page, name: string) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}
const barSays = (page: Page, text: string) => expect.poll(() => statusBar(page).textContent()).toContain(text);

test("in the demo, a person signs in, installs, loses the server, reads, writes, reconnects and signs out", async () => {
  const dir = tempProject();
  cpSync(join(repo, "examples/jobs"), dir, { recursive: true });
  await succeed(dir, ["init", "--yes", "--outbox", "/jobs/*"]);
  let server = await startServer(dir, commandFor("flask"));
  const restart = async () => {
    server = await startServer(dir, commandFor("flask"), { port: server.port });
  };
  const profile = tempProject();

  // In a browser that might be anyone's, nothing of theirs is kept, and they are told so.
  const browser = await launchChromium(profile, PHONE);
  let page = await browser.newPage();
  await visit(page, server.url);
  await page.getByLabel("Crew").fill("north");
  await page.getByLabel("Password").fill("demo");
  await submit(page, "Sign in");
  await ready(page);
  expect((await stored(page)).filter(({ body }) => body.includes("boiler"))).toEqual([]);
  await server.stop();
  await page.goto(server.url);
  expect(await page.textContent("main p")).toContain("install the app and open it once");
  await look(page, "1-not-installed");
  const [session] = await browser.cookies();
  // A session cookie would not outlive this test's restarts of the browser.
  await browser.addCookies([{ ...session, expires: Date.now() / 1000 + 3600 }]);
  await browser.close();

  await restart();
  page = await launchInstalled(profile, `${server.url}/`);
  await barSays(page, "3 pages available offline");
  await look(page, "2-installed");
  await page.context().close();

  await server.stop();
  page = await launchInstalled(profile, `${server.url}/`);
  expect([page.url(), await heading(page), await page.locator(".flash").count()]).toEqual([
    `${server.url}/jobs`,
    "Today",
    0,
  ]);
  await barSays(page, "You are offline");
  await page.getByRole("checkbox").first().check();
  await barSays(page, "1 waiting to be sent");
  expect(await page.getByRole("checkbox").first().isChecked()).toBe(true);
  await look(page, "3-offline");

  await page.getByText("Replace the pump").click();
  for (const text of ["Seal was cracked", "New pump fitted"]) {
    await page.getByLabel("New note").fill(text);
    await page.keyboard.press("Enter");
    await page.getByText(text).waitFor();
    expect(await page.getByLabel("New note").inputValue()).toBe("");
  }
  await page.reload();
  await expect
    .poll(() => page.locator(".pending span").allTextContents())
    .toEqual(["Seal was cracked", "New pump fitted"]);
  await barSays(page, "3 waiting to be sent");
  await look(page, "4-pending");
  await page.getByRole("button", { name: "Review" }).click();
  expect(await page.locator("dialog strong").allTextContents()).toEqual([
    "Service the boiler",
    ...Array(2).fill("Note on Replace the pump"),
  ]);
  expect(await page.locator("dialog dt").allTextContents()).toEqual(["Done", "New note", "New note"]);
  await look(page, "5-list");
  await page.keyboard.press("Escape");

  await restart();
  await expect.poll(() => outbox(page)).toEqual([]);
  await barSays(page, "Sent");
  await look(page, "6-sent");
  await submit(page, "Reload");
  await ready(page);
  expect(await page.locator("li").allTextContents()).toEqual(["Seal was cracked", "New pump fitted"]);
  expect(await page.locator(".flash").allTextContents()).toEqual(["Note added.", "Note added."]);

  await server.stop();
  await page.reload();
  expect([await page.locator("li").count(), await page.locator(".flash").count()]).toEqual([2, 0]);
  await submit(page, "Sign out");
  expect(await heading(page)).toBe("Signed out on this device");
  expect((await stored(page)).filter(({ body }) => /boiler|pump/.test(body))).toEqual([]);
  await look(page, "7-signed-out");
  await restart();
  await page.getByRole("heading", { name: "Sign in" }).waitFor();
  await page.goto(`${server.url}/jobs`);
  expect(await heading(page)).toBe("Sign in");
});
