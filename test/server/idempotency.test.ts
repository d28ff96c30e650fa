import { randomUUID } from "node:crypto";
import { beforeAll, describe, expect, test } from "vitest";
import { ADAPTERS, startSite } from "../support/site.ts";
import { call, session } from "./http.ts";
import { makeApp, newWrite, start, startAsgi } from "./support.ts";

describe.each([...ADAPTERS, "django under ASGI"] as const)("%s", (server) => {
  const framework = server === "django under ASGI" ? "django" : server;
  let dir: string;
  let app: Awaited<ReturnType<typeof start>>;
  beforeAll(async () => {
    dir = await makeApp(framework);
    app = await (server === framework ? start(framework, dir) : startAsgi(dir));
  });
  const stampOf = async (cookie: string) =>
    (await call(app.url, "/pwa/viewer", { headers: { cookie } })).headers["pwa-viewer"] as string;

  test.each(["", "?stream=1"])("a repeat gets the first answer, stamped and without its cookie %s", async (query) => {
    const write = newWrite(dir, `/api/notes${query}`);
    const first = await write.send(app);
    expect(first).toMatchObject({ status: 201, outcome: "ran", headers: { "set-cookie": [expect.any(String)] } });
    const again = await write.replay(app);
    expect(again).toMatchObject({ status: 201, outcome: "repeated", body: first.body });
    for (const name of ["content-type", "pwa-release", "pwa-viewer"]) {
      expect(again.headers[name]).toBe(first.headers[name] ?? "missing");
    }
    expect(again.headers["set-cookie"]).toBeUndefined();
    expect(write.runs()).toBe(1);
    expect(app.output()).not.toContain("seems unsent");
  });

  test("other paths, and writes with no key, are left alone", async () => {
    const [elsewhere, unkeyed] = [newWrite(dir, "/other"), newWrite(dir)];
    for (const _ of [1, 2]) {
      expect((await elsewhere.send(app)).outcome).toBeUndefined();
      expect((await unkeyed.send(app, { "idempotency-key": undefined })).outcome).toBeUndefined();
    }
    expect([elsewhere.runs(), unkeyed.runs()]).toEqual([2, 2]);
  });

  test("an overlong key is refused", async () => {
    const write = newWrite(dir, "/api/notes", "k".repeat(256));
    expect([(await write.send(app)).status, write.runs()]).toEqual([400, 0]);
  });

  test("of many at once, one runs", async () => {
    const write = newWrite(dir);
    const outcomes = await Promise.all(Array.from({ length: 12 }, async () => (await write.replay(app)).outcome));
    expect(outcomes.filter((outcome) => !/^(pending|repeated)$/.test(`${outcome}`))).toEqual(["ran"]);
    expect(write.runs()).toBe(1);
  });

  test.each(["", "&stream=1"])("a write is pending while it runs, and recorded after a hang-up %s", async (query) => {
    const write = newWrite(dir, `/api/notes?until={gate}${query}`);
    const abort = new AbortController();
    const first = write.send(app, {}, { signal: abort.signal }).catch(() => "hung up");
    await expect.poll(write.runs).toBe(1);
    abort.abort();
    expect(await first).toBe("hung up");
    expect(await write.replay(app)).toMatchObject({ status: 409, outcome: "pending", headers: { "retry-after": "2" } });
    write.openGate();
    await expect.poll(async () => (await write.replay(app)).outcome).toBe("repeated");
    expect([(await write.replay(app)).status, write.runs()]).toEqual([201, 1]);
  });

  test.each(["status=403", "status=503", "throw=1", "status=307&to=/api/moved", "status=308&to=/api/moved"])(
    "a refusal frees the key at once: %s",
    async (query) => {
      const write = newWrite(dir, `/api/notes?${query}`);
      await write.send(app);
      await write.replay(app);
      expect(await write.send(app, {}, { path: "/api/notes" })).toMatchObject({ status: 201, outcome: "ran" });
      expect(write.runs()).toBe(3);
    },
  );

  test.each(["status=302&to=/login%3Fnext=/", "status=303&to=https://id.example/users/sign_in"])(
    "a redirect to sign-in is repeated to its owner, and leaves the key free for one other: %s",
    async (query) => {
      const write = newWrite(dir, `/api/notes?${query}`);
      const { headers } = await write.replay(app);
      const repeated = { outcome: "repeated", headers: { "pwa-redirect": headers["pwa-redirect"] ?? "missing" } };
      expect([await write.replay(app), write.runs()]).toMatchObject([repeated, 1]);
      const as = async (cookie: string) => (await write.send(app, { cookie }, { path: "/api/notes" })).outcome;
      expect([await as("user=a"), await as("user=a"), await as("user=b")]).toEqual(["ran", "repeated", "uncertain"]);
      expect([await write.replay(app), write.runs()]).toMatchObject([repeated, 2]);
    },
  );

  test.each(["send", "replay"] as const)("a redirect first met by %s is repeated in either form", async (first) => {
    const write = newWrite(dir, "/api/notes?status=303&to=/notes");
    const asHeader = { status: 200, headers: { "pwa-redirect": "303 /notes" } };
    const asRedirect = { status: 303, headers: { location: "/notes" } };
    expect(await write[first](app)).toMatchObject({ outcome: "ran", ...(first === "send" ? asRedirect : asHeader) });
    expect(await write.replay(app)).toMatchObject({ outcome: "repeated", ...asHeader });
    expect(await write.send(app)).toMatchObject({ outcome: "repeated", ...asRedirect });
    expect(write.runs()).toBe(1);
  });

  test.each(["early", "late"])("a compressed answer is repeated readably: mounted %s", async (zip) => {
    const write = newWrite(dir, `/api/notes?zip=${zip}&pad=5000`);
    const first = await write.send(app, { "accept-encoding": "gzip" });
    expect(first.headers["content-encoding"]).toBe("gzip");
    expect((await write.replay(app, { "accept-encoding": "gzip" })).body).toBe(first.body);
    const plain = await write.replay(app);
    expect([plain.headers["content-encoding"], plain.body]).toEqual([undefined, first.body]);
  });

  test.each([
    ["application/json", 0],
    ["text/html", 65_536],
  ])("a large %s answer arrives whole, and is repeated with %i bytes", async (type, kept) => {
    const write = newWrite(dir, `/api/notes?pad=3000000&type=${type}`);
    const { body } = await write.send(app);
    expect(body.length).toBeGreaterThan(3e6);
    const headers = { "pwa-truncated": "1" };
    expect(await write.replay(app)).toMatchObject({ status: 201, headers, body: body.slice(0, kept) });
  });

  test("a replay runs only for its maker, or with a token of its own", async () => {
    const write = newWrite(dir);
    const made = { "pwa-viewer": await stampOf("user=first") };
    for (const cookie of ["user=second", undefined]) {
      expect(await write.send(app, { ...made, cookie })).toMatchObject({ status: 409, outcome: "other-viewer" });
    }
    expect(write.runs()).toBe(0);
    expect((await write.send(app, { ...made, cookie: "user=first" })).outcome).toBe("ran");
    expect((await newWrite(dir).send(app, { ...made, authorization: "Bearer one" })).outcome).toBe("ran");
  });

  test.each([
    [{ cookie: "user=first" }, { cookie: "user=second" }],
    [{ cookie: "user=first" }, {}],
    [{ authorization: "Bearer one" }, { authorization: "Bearer two" }],
    [{ "x-api-key": "one" }, { "x-api-key": "two" }],
  ])("the record of %o is never given to %o", async (maker, other) => {
    const write = newWrite(dir);
    await write.send(app, maker);
    const answer = await write.send(app, other);
    expect(answer).toMatchObject({ status: 409, outcome: "uncertain" });
    expect([answer.body.includes(write.text), write.runs()]).toEqual([false, 1]);
  });

  test("people who choose the same trivial key each have their own record", async () => {
    const writes = ["user=first", "user=second"].map((cookie) => ({ cookie, write: newWrite(dir, "/api/notes", "1") }));
    for (const outcome of ["ran", "repeated"]) {
      for (const { cookie, write } of writes) {
        expect(await write.send(app, { cookie })).toMatchObject({ outcome, body: expect.stringContaining(write.text) });
      }
    }
  });

  test("strangers with the same trivial key both run, and neither is repeated", async () => {
    const [one, two] = [newWrite(dir, "/api/notes", "2"), newWrite(dir, "/api/notes", "2")];
    for (const write of [one, two]) expect((await write.send(app)).body).toContain(write.text);
    expect((await two.replay(app)).outcome).toBe("uncertain");
    expect([one.runs(), two.runs()]).toEqual([1, 1]);
  });

  test("one key on another method or path is another write", async () => {
    const key = randomUUID();
    const uses = [{}, { method: "PUT" }, { path: "/api/tags" }].map((how) => ({
      how,
      write: newWrite(dir, "/api/notes", key),
    }));
    for (const outcome of ["ran", "repeated"]) {
      for (const { how, write } of uses) {
        expect(await write.send(app, {}, how)).toMatchObject({ outcome, body: expect.stringContaining(write.text) });
      }
    }
  });

  test("a withdrawn write never runs, and one that has run is kept", async () => {
    const [late, arrived] = [newWrite(dir), newWrite(dir)];
    for (const _ of [1, 2]) expect((await late.withdraw(app)).outcome).toBe("withdrawn");
    expect([(await late.send(app)).status, late.runs()]).toEqual([409, 0]);
    await arrived.send(app);
    expect((await arrived.withdraw(app)).outcome).toBe("kept");
    expect((await arrived.replay(app)).outcome).toBe("repeated");
  });

  test("the store is not served, though the project is", async () => {
    await newWrite(dir).send(app);
    expect((await call(app.url, "/pwa.config.json")).status).toBe(200);
    for (const folder of [".pwa-data", "%2Epwa-d%61ta", "pwa/../.pwa-data", "/.pwa-data", "pwa%2F..%2F.pwa-data"]) {
      expect((await call(app.url, `/${folder}/.gitignore`)).status, folder).toBe(404);
    }
  });
});

test.each(ADAPTERS)(
  "%s: with real sign-in and CSRF protection, a refusal is not repeated once cured",
  async (framework) => {
    const site = await startSite(framework, { flags: ["--outbox", "/notes"] });
    const browser = session(site.url);
    const headers = { "idempotency-key": randomUUID() };
    const send = (more = {}) => browser.submit("/notes", { text: "Milk" }, { ...headers, ...more });
    expect((await send()).headers.location).toMatch(/^\/login/);
    await browser.signIn("first");
    const replay = { "pwa-viewer": await browser.stamp() };
    expect((await send({ ...replay, "x-csrf-token": "stale" })).status).toBeGreaterThanOrEqual(400);
    for (const outcome of ["ran", "repeated"]) {
      expect(await send(replay)).toMatchObject({ outcome, headers: { "pwa-redirect": "302 /notes" } });
    }
    expect(site.applied()).toEqual(["first:Milk"]);
  },
);
