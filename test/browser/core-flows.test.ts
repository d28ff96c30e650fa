import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { startOtherOrigin } from "../support/other-origin.ts";
import { writeFiles } from "../support/project.ts";
import { type Site, startSite } from "../support/site.ts";
import { ENGINES, newTab, type Tab } from "../support/tab.ts";
import { headingColour, postJson, stored } from "../support/visitor.ts";

const RED = "rgb(200, 0, 0)";

let site: Site;
let elsewhere: string;
beforeAll(async () => {
  site = await startSite("express", { flags: ["--cache-signed-in", "--outbox", "/notes", "/api/*"] });
  elsewhere = await startOtherOrigin((_req, res) => res.writeHead(200, { "Content-Type": "text/html" }).end("<p>Away"));
});

describe.each(ENGINES)("%s", (engine) => {
  let tab: Tab;
  beforeEach(async () => {
    site.reset();
    writeFiles(site.dir, { "static/style.css": `h1 { color: ${RED} }` });
    tab = await newTab(engine);
  });

  async function arrive(navigation: Promise<void>, title: string) {
    await navigation;
    expect(await tab.textContent("h1")).toBe(title);
    await tab.evaluate("window.pwa?.ready");
  }
  const open = (path: string, title: string) => arrive(tab.goto(site.url + path), title);
  const act = (statements: string, title: string) => arrive(tab.leaveBy(statements), title);

  async function signIn(name: string) {
    await open("/login", "Login");
    await act(
      `const [form] = document.forms; form.username.value = "${name}"; form.password.value = "x"; form.requestSubmit()`,
      "Account",
    );
    await expect.poll(() => tab.textContent("#data")).toBe(`Data of ${name}`);
  }

  test("one visit opens offline; an unseen page gives the offline page; each navigation is one request", async () => {
    await open("/", "Home");
    await open("/once/a1", "About");
    expect(site.proxy.count("GET /once/a1")).toBe(1);
    site.proxy.offline();
    await open("/", "Home");
    expect([await headingColour(tab), await tab.evaluate("document.images[0].naturalWidth")]).toEqual([RED, 40]);
    await expect.poll(() => tab.textContent("#data")).toBe("News");
    await expect.poll(tab.status).toMatch(/^You are offline · Saved copy from/);
    await open("/about", "You are offline");
  });

  test("a person's pages open offline, and signing out wipes them", async () => {
    await signIn("first");
    const theirs = async () => (await stored(tab)).filter(({ body }) => /(of |<title>)first/.test(body));
    await expect.poll(theirs).toHaveLength(3);
    site.proxy.offline();
    await open("/account", "Account");
    site.proxy.online();
    await open("/account", "Account");
    await act("document.forms[0].requestSubmit()", "Home");
    expect(await theirs()).toEqual([]);
    site.proxy.offline();
    await open("/account", "You are offline");
  });

  test("writes go on reconnect and on load, once each", async () => {
    await signIn("first");
    await open("/notes", "Notes");
    site.proxy.fault = (line) => (line.startsWith("POST") ? "drop-after" : "drop");
    expect((await postJson(tab, "/api/notes", { text: "by script" })).status).toBe(202);
    await tab.start("note.text.value = 'by form'; note.requestSubmit()");
    await expect.poll(tab.status).toContain("2 waiting to be sent");
    expect(await tab.evaluate("note.text.value")).toBe("");
    site.proxy.online();
    await expect.poll(site.applied).toEqual(["first:by script", "first:by form"]);

    await open("/notes", "Notes");
    site.proxy.offline();
    await postJson(tab, "/api/notes", { text: "after a load" });
    await tab.goto(elsewhere);
    site.proxy.online();
    await open("/", "Home");
    await expect.poll(site.applied).toEqual(["first:by script", "first:by form", "first:after a load"]);
  });

  test("an upload made offline arrives whole", async () => {
    await signIn("first");
    site.proxy.offline();
    const status = await tab.evaluate(async () => {
      const body = new FormData();
      body.append("photo", new File([new Uint8Array(300_000)], "photo.png"));
      const headers = { "X-CSRF-Token": document.querySelector("[name=csrf-token]").content };
      return (await fetch("/api/raw", { method: "POST", headers, body })).status;
    });
    expect(status).toBe(202);
    site.proxy.online();
    await expect.poll(site.applied).toHaveLength(1);
    const { headers } = site.proxy.requests.find(({ line }) => line === "POST /api/raw");
    expect(Number(headers["content-length"])).toBeGreaterThan(300_000);
  });

  test("the page after a deploy has the new stylesheet", async () => {
    await open("/", "Home");
    await open("/about", "About");
    writeFiles(site.dir, { "static/style.css": "h1 { color: rgb(0, 0, 200) }" });
    await open("/", "Home");
    expect(await headingColour(tab)).toBe("rgb(0, 0, 200)");
  });
});
