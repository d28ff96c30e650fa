import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { writeFiles } from "../support/project.ts";
import { editFile, type Site, startSite } from "../support/site.ts";
import { ENGINES, newTab, type Tab } from "../support/tab.ts";
import { flush, heading, newVisitor, outbox, signIn, statusBar, stored, submit, visit } from "../support/visitor.ts";

let site: Site;
beforeAll(async () => {
  site = await startSite("express", {
    flags: ["--cache-signed-in", "--outbox", "/notes", "/about", "/api/*"],
    prepare(dir) {
      editFile(dir, "app.js", "helmet({", 'helmet({ referrerPolicy: { policy: "same-origin" },');
      const asksFirst = 'app.get("/logout", (req, res, next) => (req.query.ask ? show("account")(req, res) : next()));';
      editFile(dir, "app.js", 'app.post("/logout",', `${asksFirst} app.all("/logout",`);
    },
  });
});
beforeEach(() => site.reset());

describe.each(ENGINES)("%s", (engine) => {
  const SIGN_IN =
    'const [form] = document.forms; form.username.value = "first"; form.password.value = "x"; form.requestSubmit()';

  /** Firefox learns of it only as the person touches the form. */
  async function loseServer(tab: Tab) {
    site.proxy.offline();
    if (engine !== "firefox") return;
    await tab.evaluate('document.forms[0].dispatchEvent(new PointerEvent("pointerdown"))');
    await tab.until("!pwa.online");
  }

  test("Back to the result of an outbox form does not send it again", async () => {
    const tab = await newTab(engine);
    await tab.goto(`${site.url}/login`);
    await tab.evaluate("pwa.ready");
    await tab.leaveBy(
      'document.forms[0].action = "/about"; document.forms[0].password.remove(); document.forms[0].submit()',
    );
    // Keeps the page out of the back-forward cache.
    await tab.start('navigator.locks.request("held", () => new Promise(() => {}))');
    await tab.leaveBy('location.href = "/"');
    await tab.start("history.back()");
    await sleep(1500);
    expect(site.proxy.requests.filter(({ line }) => line === "POST /about")).toMatchObject([
      { headers: { "idempotency-key": expect.any(String) } },
    ]);
  });

  test("a form outside the outbox stays as it was typed; signing out offline is completed later", async () => {
    const tab = await newTab(engine);
    await tab.goto(`${site.url}/login`);
    await tab.evaluate("pwa.ready");
    await loseServer(tab);
    await tab.start(
      `addEventListener("submit", () => setTimeout(() => (document.querySelector("button").disabled = true))); ${SIGN_IN}`,
    );
    await expect.poll(tab.status).toContain("Not sent");
    expect(
      await tab.evaluate("[...document.forms[0].elements].slice(1).map((each) => each.value || each.disabled)"),
    ).toEqual(["first", "x", false]);

    site.proxy.online();
    await tab.leaveBy("document.forms[0].requestSubmit()");
    await tab.evaluate("pwa.ready");
    expect([await tab.textContent("h1"), site.proxy.count("POST /login")]).toEqual(["Account", 1]);

    await loseServer(tab);
    await tab.leaveBy("document.forms[0].requestSubmit()");
    expect(await tab.textContent("h1")).toBe("Signed out on this device");
    expect((await stored(tab)).filter(({ body }) => body.includes("of first"))).toEqual([]);
    site.proxy.online();
    await tab.until("document.title === 'Home' && document.readyState === 'complete'");
    await tab.goto(`${site.url}/account`);
    expect([await tab.textContent("h1"), site.proxy.count("POST /logout")]).toEqual(["Login", 1]);
  });
});

describe("signed in", () => {
  let page: Awaited<ReturnType<typeof newVisitor>>;
  beforeEach(async () => {
    page = await newVisitor();
    await signIn(page, site.url, "first");
    await visit(page, `${site.url}/notes`);
  });
  const barSays = (text: string) => expect.poll(() => statusBar(page).textContent()).toContain(text);
  const add = (html: string) =>
    page.evaluate((html) => document.querySelector("main").insertAdjacentHTML("beforeend", html), html);
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click({ noWaitAfter: true });

  test.each([
    ["a link", "location.href = '/logout'"],
    ["a link to a page that asks first", "location.href = '/logout?ask=1'"],
    [
      "a script, with a token that has expired",
      "fetch('/logout', { method: 'POST', headers: { 'X-CSRF-Token': 'long since expired' } }).catch(() => {})",
    ],
  ])("signing out offline by %s is completed too", async (_how, statement) => {
    site.proxy.offline();
    await page.evaluate(statement);
    await page.getByText("Signed out on this device").waitFor();
    site.proxy.online();
    await expect
      .poll(async () => (await page.request.get(`${site.url}/pwa/viewer`)).headers()["pwa-viewer"])
      .toBe("anonymous");
  });

  test("the end of a long page can be scrolled out from under the bar", async () => {
    await add(`${"<br>".repeat(80)}<button>Last</button>`);
    site.proxy.offline();
    await page.evaluate("fetch('/api/me').then(() => {})");
    await barSays("offline");
    const gap = () =>
      page.evaluate(() => {
        scrollTo(0, document.documentElement.scrollHeight);
        const bar = document.querySelector("pwa-status").shadowRoot.querySelector("aside");
        return bar.getBoundingClientRect().top - document.querySelector("main").getBoundingClientRect().bottom;
      });
    await expect.poll(gap).toBeGreaterThanOrEqual(0);
  });

  test("three presses while nothing answers are one write, and the same entry made again is another", async () => {
    const held: Promise<void> = sleep(3000);
    site.proxy.fault = () => held;
    await page.fill("[name=text]", "same");
    await page.evaluate("[0, 400, 800].forEach((delay) => setTimeout(() => note.requestSubmit(), delay))");
    await page.waitForEvent("load");
    expect(site.applied()).toEqual(["first:same"]);

    site.proxy.offline();
    for (const count of [1, 2]) {
      await page.fill("[name=text]", "same");
      await press("Add");
      await barSays(`${count} waiting`);
    }
    site.proxy.online();
    await expect.poll(site.applied).toEqual(Array(3).fill("first:same"));
  });

  test("a script's repeats count once while nothing answers, and each while the server does", async () => {
    const pressThrice = () =>
      page.evaluate(async () => {
        const headers = {
          "Content-Type": "application/json",
          "X-CSRF-Token": document.querySelector("[name=csrf-token]").content,
        };
        const post = () => fetch("/api/notes", { method: "POST", headers, body: '{"text":"plus one"}' });
        const later = (delay) => new Promise((resolve) => setTimeout(resolve, delay)).then(post);
        return (await Promise.all([0, 300, 600].map(later))).map(({ status }) => status);
      });
    site.proxy.fault = (line) => (line.startsWith("POST") ? sleep(1500) : undefined);
    expect([await pressThrice(), site.applied().length]).toEqual([[201, 201, 201], 3]);
    const held = sleep(8000);
    site.proxy.fault = () => held;
    expect([await pressThrice(), site.applied().length]).toEqual([[201, 201, 201], 4]);
  });

  test("a multipart body that arrives cut short is neither sent nor called saved", async () => {
    const result = await page.evaluate(async () => {
      const headers = { "Content-Type": "multipart/form-data; boundary=edge" };
      const response = await fetch("/api/raw", {
        method: "POST",
        headers,
        body: "--edge\r\nContent-Disposition: form-d",
      });
      return [response.status, (await response.json()).reason];
    });
    expect([result, site.proxy.count("POST /api/raw"), await outbox(page)]).toEqual([[503, "incomplete"], 0, []]);
  });

  test("an empty password field does not keep a form out of the outbox, and an edit form keeps its text", async () => {
    await page.evaluate(
      "note.text.defaultValue = 'as it was'; note.insertAdjacentHTML('afterbegin', '<input type=password name=pin>')",
    );
    site.proxy.offline();
    await page.fill("[name=text]", "as edited");
    await press("Add");
    await barSays("1 waiting to be sent");
    expect(await page.inputValue("[name=text]")).toBe("as edited");
  });

  test("the list uses the page's words, and pending copies stay text", async () => {
    await add(`<ul><li><span>Buy milk</span> <button id="drop" aria-label="Delete">×</button></li>
      <template data-pwa-pending="/not*"><li class="pending" data-pwa-field="text"></li></template></ul>`);
    await page.evaluate(
      "drop.onclick = () => { fetch('/api/tasks/1', { method: 'DELETE' }); drop.parentNode.remove() }",
    );
    site.proxy.offline();
    await press("Delete");
    await barSays("1 waiting");
    await page.fill("[name=text]", "<b>bold</b>");
    await press("Add");
    await expect.poll(() => page.locator(".pending").allTextContents()).toEqual(["<b>bold</b>"]);
    await press("Review");
    await expect.poll(() => page.locator("dialog strong").allTextContents()).toEqual(["Delete: Buy milk", "Add"]);
    expect(await page.locator("dialog").textContent()).not.toMatch(/POST|DELETE|\/api/);
    await page.getByRole("button", { name: "Discard" }).last().click();
    await expect.poll(() => page.locator(".pending").count()).toBe(0);
  });

  test('an answer of 200 with the same form in it is "Sent, please check"', async () => {
    writeFiles(site.dir, { "bodies/about.txt": '<form method="post"><input name="text"></form>' });
    await page.evaluate("note.action = '/about'");
    site.proxy.offline();
    await page.fill("[name=text]", "typed");
    await press("Add");
    await barSays("1 waiting");
    site.proxy.online();
    await expect.poll(() => flush(page)).toEqual(["uncertain"]);
    await expect.poll(() => statusBar(page).textContent()).toBe("Sent, please check");
  });
});

test("a page without the bar gets our pages instead", async () => {
  const quiet = await startSite("express", { flags: ["--outbox", "/notes"], config: { ui: { status: false } } });
  const page = await newVisitor();
  await signIn(page, quiet.url, "first");
  await visit(page, `${quiet.url}/notes`);
  quiet.proxy.offline();
  await page.fill("[name=text]", "by form");
  await submit(page, "Add");
  expect(await heading(page)).toBe("Saved on this device");
  quiet.proxy.online();
  await expect.poll(() => heading(page)).toBe("Sent");
  await page.getByRole("link", { name: "Continue" }).click();
  await page.waitForURL("**/notes");

  await visit(page, quiet.url);
  quiet.proxy.offline();
  await submit(page, "Greet");
  expect(await heading(page)).toBe("Not sent");
});
