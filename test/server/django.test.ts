import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { copyOf, venvBin, writeFiles } from "../support/project.ts";
import { configure, copySite, editFile, succeed } from "../support/site.ts";
import { addVariants, startVariant, variantEnv } from "./django-project.ts";
import { type Call, call, releaseAt, session } from "./http.ts";
import { plainStamp, sha256 } from "./people.ts";
import { faultsOf, read, warningsOf } from "./support.ts";

type App = Awaited<ReturnType<typeof startVariant>>;

const BACKGROUND = { "pwa-background": "1" };
const PERSON = /^[\da-f]{16}$/;
const FORM = { "content-type": "application/x-www-form-urlencoded" };

let dir: string;
let untouched: string;
beforeAll(async () => {
  dir = await copySite("django");
  untouched = copyOf(dir);
  await succeed(dir, ["init", "--yes", "--outbox", "/*"]);
  for (const each of [dir, untouched]) addVariants(each);
});

const python = (cwd: string, variant: string, ...args: string[]) =>
  execa(venvBin("python"), ["-B", "manage.py", ...args], { cwd, env: variantEnv(variant) });

/** A browser that gets its CSRF token as the worker does, since the app's pages may be behind a gate. */
async function signedIn(app: App, username = "first") {
  const browser = session(app.url);
  const post = async (path: string, fields: Record<string, string>, options: Call = {}) => {
    const { token } = JSON.parse((await browser.send("/pwa/csrf", { headers: BACKGROUND })).body);
    const body = String(new URLSearchParams({ csrfmiddlewaretoken: token, ...fields }));
    return browser.send(path, { method: "POST", body, ...options, headers: { ...FORM, ...options.headers } });
  };
  expect((await post("/login", { username, password: "secret" })).status).toBe(302);
  return { ...browser, post };
}

const timesApplied = (text: string) => read(dir, "applied.log").split(text).length - 1;

describe.each([
  ["current", "under WSGI", "count"],
  ["current", "under ASGI, with WhiteNoise", "count asgi"],
  ["current", "under ASGI, all async", "count asgi async session-messages"],
  ["current", "with us behind the session and the messages", "count last"],
  ["oldest", "under WSGI", "count session-messages"],
  ["oldest", "under ASGI", "count asgi async"],
] as const)("%s Django %s", (deps, _name, variant) => {
  let app: App;
  let control: App;
  beforeAll(async () => {
    [app, control] = await Promise.all([startVariant(dir, variant, deps), startVariant(untouched, variant, deps)]);
    return () => Promise.all([app.stop(), control.stop()]);
  });

  test("answers as it does without us, with the same queries, cookies and Vary", async () => {
    const paths = ["/", "/plain/", "/plain", "/api/news", "/account", "/avatar", "/nowhere/é", "/static/style.css"];
    const tour = async (server: App) => {
      const browser = session(server.url);
      const seen = [];
      for (const step of [() => {}, () => browser.signIn("first"), () => browser.submit("/greet")]) {
        await step();
        for (const path of paths) {
          const { status, headers, body } = await browser.send(encodeURI(path));
          const own = Object.entries(headers).filter(
            ([name]) => !/^(pwa-|date|content-length|etag|last-mod)/.test(name),
          );
          const text = JSON.stringify([own, body.replace(/<head>.*<\/head>/s, "")]);
          seen.push([path, status, text.replace(/\w{32,}|expires=[^;]*/g, "")]);
        }
      }
      return seen;
    };
    const [ours, plain] = await Promise.all([tour(app), tour(control)]);
    expect(ours).toEqual(plain);
    expect(ours.join()).toMatch(/"x-queries","[1-9]/);
    expect([warningsOf(app), await faultsOf(app)]).toEqual([[], []]);
  });

  test("the viewer is request.user; a page that never asks who that is names nobody", async () => {
    const browser = await signedIn(app);
    const stampOf = async (path: string, headers = {}) => (await browser.send(path, { headers })).headers["pwa-viewer"];
    const told = await browser.send("/pwa/viewer");
    expect([told.status, told.headers["set-cookie"]]).toEqual([204, undefined]);
    expect([await browser.stamp(), await stampOf("/account")]).toEqual([plainStamp("1"), plainStamp("1")]);
    expect(await stampOf("/avatar")).toBe("private");
    if (!variant.includes("session-messages")) {
      expect(await stampOf("/plain/")).toBe("public");
      expect(await stampOf("/plain/", { "x-api-key": "one" })).toBe("private");
    }
    const { headers } = await call(app.url, "/plain/", { headers: { "sec-fetch-mode": "navigate" } });
    expect(headers).toMatchObject({ "pwa-viewer": "anonymous", "server-timing": "db;dur=1, pwa" });
    expect((await browser.post("/api/leave", {})).headers["pwa-viewer"]).toBe("anonymous");
  });

  test("a message waits through background requests, for a page that is missing too", async () => {
    const browser = await signedIn(app);
    await browser.post("/greet", {});
    const page = async (path: string, headers = {}) => {
      const answer = await browser.send(path, { headers });
      return [answer.body.includes("Hello"), answer.headers["pwa-flash"], answer.headers["pwa-flash-waiting"]];
    };
    for (const path of ["/", "/nowhere"]) expect(await page(path, BACKGROUND)).toEqual([false, undefined, "1"]);
    await browser.stamp();
    expect(await page("/")).toEqual([true, "1", undefined]);
    expect(await page("/", BACKGROUND)).toEqual([false, undefined, undefined]);
  });

  test("a write whose client hangs up is recorded, and repeated under another masked token", async () => {
    const [browser, text, abort] = [await signedIn(app), randomUUID(), new AbortController()];
    writeFiles(dir, { "applied.log": "" });
    const headers = { "idempotency-key": randomUUID(), "pwa-viewer": await browser.stamp() };
    const send = (fields = {}, signal?: AbortSignal) =>
      browser.post("/api/slow", { text, ...fields }, { headers, signal });
    expect((await send({ csrfmiddlewaretoken: "x".repeat(64) })).status).toBe(403);
    const first = send({}, abort.signal).catch(() => "hung up");
    await expect.poll(() => timesApplied(text)).toBe(1);
    abort.abort();
    expect([await first, (await send()).outcome]).toEqual(["hung up", "pending"]);
    writeFiles(dir, { [text]: "" });
    await expect.poll(async () => (await send()).outcome).not.toBe("pending");
    expect(await send()).toMatchObject({ outcome: "repeated", headers: { "pwa-redirect": "302 /notes" } });
    expect([(await send({ more: "1" })).outcome, timesApplied(text)]).toEqual(["mismatch", 1]);
    const other = await signedIn(app, "second");
    expect((await other.post("/api/slow", { text }, { headers })).outcome).toBe("other-viewer");
  });
});

describe("behind LoginRequiredMiddleware, with locale prefixes", () => {
  let app: App;
  beforeAll(async () => {
    app = await startVariant(dir, "gate debug");
    return app.stop;
  });

  test("our URLs are neither gated nor redirected, and the app's still are", async () => {
    const status = async (path: string) => (await call(app.url, path)).status;
    const ours = ["/sw.js", "/manifest.json", "/pwa/offline.html", "/pwa/viewer", "/pwa/ping"];
    expect(await Promise.all(ours.map(status))).toEqual([200, 200, 200, 204, 204]);
    expect(await Promise.all(["/about", "/pwa/csrf", "/pwa/other"].map(status))).toEqual([302, 404, 404]);
    const browser = await signedIn(app);
    const moved = await browser.send("/welcome/", { headers: { "accept-language": "de" } });
    expect(moved.headers.location).toBe("/de/welcome/");
    expect((await browser.send("/de/welcome/")).headers["pwa-viewer"]).toMatch(PERSON);
  });

  test("a write that the gate turned away runs once its author has signed in", async () => {
    const [browser, text] = [await signedIn(app), randomUUID()];
    const send = () => browser.post("/notes", { text }, { headers: { "idempotency-key": text } });
    await browser.post("/logout", {});
    expect((await send()).headers.location).toMatch(/^\/login/);
    await browser.post("/login", { username: "first", password: "secret" });
    expect([(await send()).outcome, (await send()).outcome, timesApplied(text)]).toEqual(["ran", "repeated", 1]);
  });

  test("an admin is known wherever it is mounted, and only its visitors learn where that is", async () => {
    const browser = await signedIn(app);
    const { headers } = await browser.send("/back-room/sales/");
    expect([headers["pwa-unqueued"], headers["pwa-unkept"]]).toEqual(["/back-room/", "1"]);
    const login = await browser.send("/admin/login/");
    expect(login.headers).toMatchObject({
      "pwa-unqueued": "/admin/",
      "cache-control": expect.stringContaining("no-store"),
    });
    expect((await browser.send("/about")).headers["pwa-unqueued"]).toBeUndefined();
    expect((await browser.send("/sw.js")).body).not.toMatch(/back-room|\/admin\//);
  });

  test("with DEBUG, the release follows the finders' files", async () => {
    const { files, onUse } = await releaseAt(app.url);
    const statics = Object.keys(files).filter((url) => url.startsWith("/static/"));
    expect(statics.sort()).toEqual(["/static/app.js", "/static/shop/cart.css", "/static/style.css"]);
    expect(onUse).toEqual(["/static/shop/cart.css"]);
    writeFiles(dir, { "shop/static/shop/new.js": "" });
    await expect.poll(async () => (await releaseAt(app.url)).onUse).toContain("/static/shop/new.js");
  });
});

test("with the page cache and gzip listed before us, no stamp passes from one person to another", async () => {
  const app = await startVariant(dir, "cache");
  const [first, stranger] = [await signedIn(app), session(app.url)];
  const headers = { "accept-encoding": "gzip", "sec-fetch-mode": "navigate" };
  const filled = await first.send("/random", { headers });
  const hit = await stranger.send("/random", { headers });
  expect([filled.headers["pwa-viewer"], hit.body]).toEqual(["public", filled.body]);
  expect(hit.headers).toMatchObject({ "pwa-viewer": "anonymous", "server-timing": "pwa", "content-encoding": "gzip" });
  // The cache gives these a max-age after they have passed us.
  for (const _ of ["miss", "hit"]) {
    expect((await first.send("/api/me")).headers).toMatchObject({
      "cache-control": "max-age=600",
      "pwa-viewer": "private",
    });
  }
  expect([await first.stamp(), await stranger.stamp()]).toEqual([plainStamp("1"), "anonymous"]);
  const worker = await stranger.send("/sw.js", { headers });
  expect([worker.headers["cache-control"], worker.body]).toEqual(["no-cache", expect.stringMatching(/^self.PWA_REL/)]);

  await first.post("/greet", {});
  expect((await first.send("/", { headers: BACKGROUND })).body).not.toContain("Hello");
  expect((await first.send("/")).body).toContain("Hello");
});

test("under FORCE_SCRIPT_NAME, the release has the hashed names and bytes that WhiteNoise serves", async () => {
  const deployed = copyOf(dir);
  await configure(deployed, { app: { base: "/shop/" }, outbox: { routes: ["/notes", "/admin/*"] } });
  await python(deployed, "hashed", "collectstatic", "--noinput", "--ignore", "admin");
  rmSync(join(deployed, "shop/static"), { recursive: true });
  // As behind a proxy that takes the prefix off.
  const app = await startVariant(deployed, "hashed prefix");
  const { files, onUse } = await releaseAt(app.url);
  const statics = Object.keys(files).filter((url) => url.startsWith("/shop/static/"));
  const named = (await call(app.url, "/")).body.match(/\/shop\/static\/\w+\.\w{12}\.\w+/g);
  expect(statics.filter((url) => !onUse.includes(url)).sort()).toEqual(named?.sort());
  expect(onUse).toContainEqual(expect.stringMatching(/^\/shop\/static\/shop\/cart\.\w{12}\.css$/));
  for (const url of statics) {
    expect(sha256((await call(app.url, url.slice("/shop".length))).body).slice(0, 16), url).toBe(files[url]);
  }
  const browser = await signedIn(app);
  const headers = { "idempotency-key": randomUUID() };
  expect((await browser.post("/notes", { text: "Milk" }, { headers })).outcome).toBe("ran");
  // A route that names the admin is meant.
  expect((await browser.send("/admin/")).headers["pwa-unqueued"]).toBeUndefined();
  expect((await browser.send("/back-room/sales/")).headers["pwa-unqueued"]).toBe("/shop/back-room/");
});

test("under ASGI, a hooks file may import models and query them", async () => {
  const own = copyOf(dir);
  editFile(
    own,
    "mysite/pwa/hooks.py",
    "from django.http",
    "from django.contrib.auth.models import User\nfrom django.http",
  );
  const byName = "User.objects.filter(pk=request.user.pk).first()";
  editFile(own, "mysite/pwa/hooks.py", "return signed_in_user(request)", `return ${byName}`);
  const browser = await signedIn(await startVariant(own, "asgi async"));
  expect((await browser.send("/plain/")).headers["pwa-viewer"]).toBe(plainStamp("first"));
});
