import { beforeAll, beforeEach, expect, test } from "vitest";
import { editFile, type Site, startSite } from "../support/site.ts";
import { flush, newVisitor, outbox, signIn, stopWorker, storedPaths, submit, visit } from "../support/visitor.ts";

let site: Site;
beforeAll(async () => {
  site = await startSite("django", {
    flags: ["--cache-signed-in", "--outbox", "/*"],
    prepare(dir) {
      editFile(dir, "mysite/urls.py", '"admin/"', '"back-room/"');
      editFile(dir, "mysite/security.py", "username=username", "username=username, is_staff=True, is_superuser=True");
      editFile(dir, "mysite/settings.py", /$/, 'CSRF_COOKIE_NAME = "guard"\n');
      // As where scripts take the token from the cookie: no page need hold one.
      editFile(dir, "templates/page.html", /.*csrf-token.*\n/, "");
      editFile(dir, "bodies/home.txt", /<form.*<\/form>/s, "");
    },
  });
});
beforeEach(() => site.reset());

test("the admin works online, and is neither stored nor queued, though the outbox's pattern covers it", async () => {
  const page = await newVisitor();
  await signIn(page, site.url, "first");
  const fillIn = async (name: string) => {
    await page.goto(`${site.url}/back-room/auth/group/add/`);
    await page.fill("[name=name]", name);
  };
  await fillIn("Online");
  await submit(page, "Save");
  expect(await page.textContent(".success")).toContain("Online");
  const sent = site.proxy.requests.filter(({ line }) => line.startsWith("POST /back-room/"));
  expect(sent.map(({ headers }) => headers["idempotency-key"])).toEqual([undefined]);

  await fillIn("Offline");
  await stopWorker(page);
  site.proxy.offline();
  await submit(page, "Save");
  await visit(page, `${site.url}/account`);
  expect(await outbox(page)).toEqual([]);
  expect((await storedPaths(page)).filter((path) => path.includes("back-room"))).toEqual([]);
});

test("a token that a script took from a renamed cookie is renewed, though no page holds one", async () => {
  const page = await newVisitor();
  await signIn(page, site.url, "first");
  await visit(page, site.url);
  site.proxy.offline();
  const status = await page.evaluate(async () => {
    const headers = { "X-CSRF-Token": /guard=(\w+)/.exec(document.cookie)?.[1] ?? "" };
    return (await fetch("/api/notes", { method: "POST", headers, body: '{"text":"Milk"}' })).status;
  });
  expect(status).toBe(202);
  await page.context().clearCookies({ name: "guard" });
  site.proxy.online();
  await expect.poll(() => flush(page)).toEqual([]);
  expect(site.applied()).toEqual(["first:Milk"]);
});
