import { randomUUID } from "node:crypto";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { copyOf, type Deps, repo, tempProject, venvBin, writeFiles } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { configure, editFile, succeed } from "../support/site.ts";
import { call, releaseAt, session } from "./http.ts";
import { plainStamp } from "./people.ts";
import { faultsOf, newWrite, read, uvicorn, warningsOf } from "./support.ts";

const SOCKET = `import sys
from websockets.sync.client import connect
with connect(sys.argv[1], additional_headers={"Cookie": sys.argv[2]}) as socket:
    socket.send("ping")
    print(socket.recv())`;

let dir: string;
let untouched: string;
beforeAll(async () => {
  dir = tempProject({
    "main.py": read(repo, "test/server/apps/starlette_app.py"),
    "index.html": '<html><head><link rel="stylesheet" href="/static/a.css"></head><body></body></html>',
    "static/a.css": "a {}",
    "applied.log": "",
  });
  untouched = copyOf(dir);
  await succeed(dir, ["init", "--yes", "--layout", "index.html", "--outbox", "/api/*"]);
  editFile(dir, "pwa/hooks.py", /import (guess_viewer|session_user)/, "import session_user");
  editFile(dir, "pwa/hooks.py", /return (guess_viewer|session_user).*/, 'return session_user(request, ["user_id"])');
});

const serve = (cwd: string, place = 0, deps: Deps = "current", flags: string[] = []) =>
  startServer(cwd, [...uvicorn("main:app", deps), ...flags], { env: { PLACE: `${place}` } });
type App = Awaited<ReturnType<typeof serve>>;

async function signedIn(app: App) {
  const browser = session(app.url);
  await browser.send("/in?user=first");
  return { ...browser, cookie: `own=${browser.jar.get("own")}` };
}

describe.each([
  ["current", "outermost", 0],
  ["current", "between the session and a gate", 2],
  ["current", "innermost", 3],
  ["oldest", "innermost", 3],
] as const)("%s Starlette, with us %s", (deps, _name, place) => {
  let app: App;
  beforeAll(async () => {
    app = await serve(dir, place, deps);
    return app.stop;
  });

  test("our URLs are in front of the gate from the first request, and the stamps follow all middleware", async () => {
    const status = async (path: string) => (await call(app.url, path)).status;
    expect([await status("/sw.js"), await status("/pwa/viewer"), await status("/")]).toEqual([200, 204, 302]);
    expect(Object.keys((await releaseAt(app.url)).files)).toContain("/static/a.css");
    const browser = await signedIn(app);
    const stampOf = async (path: string) => (await browser.send(path)).headers["pwa-viewer"];
    expect([await stampOf("/pwa/viewer"), await stampOf("/")]).toEqual([plainStamp("first"), plainStamp("first")]);
    expect([await stampOf("/?shared"), await stampOf("/static/a.css")]).toEqual(["private", undefined]);
    expect([warningsOf(app), await faultsOf(app)]).toEqual([[], []]);
  });

  test("our own requests leave the session's cookie and its messages alone", async () => {
    const browser = await signedIn(app);
    const ahead = await browser.send("/", { headers: { "pwa-background": "1" } });
    expect([ahead.body.includes("Hello"), ahead.headers["pwa-flash-waiting"]]).toEqual([false, "1"]);
    expect([ahead.headers["set-cookie"], (await browser.send("/pwa/viewer")).headers["set-cookie"]]).toEqual([
      undefined,
      undefined,
    ]);
    expect(await browser.send("/")).toMatchObject({
      body: expect.stringContaining("Hello"),
      headers: { "pwa-flash": "1" },
    });
  });

  test("a write is recorded as it leaves the last middleware, and its background task runs once, afterwards", async () => {
    const { cookie } = await signedIn(app);
    const [write, lost] = [newWrite(dir), newWrite(dir)];
    const headers = { cookie, "pwa-viewer": plainStamp("first") };
    expect((await write.send(app, headers)).outcome).toBe("ran");
    expect([(await write.send(app, headers)).outcome, write.runs()]).toEqual(["repeated", 0]);
    write.openGate();
    await expect.poll(write.runs).toBe(1);
    lost.openGate();
    expect((await lost.send(app, headers, { path: "/api/notes?uncommitted" })).status).toBe(500);
    expect((await lost.send(app, headers)).outcome).toBe("ran");
  });
});

test("streams, WebSockets, the lifespan and plain answers are as without us", async () => {
  const tour = async (cwd: string) => {
    const app = await serve(cwd, 3);
    const { cookie, send } = await signedIn(app);
    const gate = randomUUID();
    const streamed = await fetch(`${app.url}/stream?until=${gate}`, {
      headers: { cookie, "accept-encoding": "identity" },
    });
    const chunks: string[] = [];
    for await (const chunk of streamed.body?.pipeThrough(new TextDecoderStream()) ?? []) {
      chunks.push(chunk);
      writeFiles(cwd, { [gate]: "" });
    }
    const echo = await execa(venvBin("python"), ["-c", SOCKET, `${app.url.replace("http", "ws")}/echo`, cookie]);
    const answers = [];
    for (const path of ["/started", "/static/a.css", "/nowhere", "/started/"]) {
      const { status, body, headers } = await send(path);
      const names = Object.keys(headers).filter((name) => !name.startsWith("pwa-"));
      answers.push([status, body, headers.vary, names]);
    }
    return { chunks, echo: echo.stdout, answers };
  };
  const [ours, plain] = await Promise.all([tour(dir), tour(untouched)]);
  expect(ours).toEqual(plain);
  expect([ours.chunks, ours.echo, ours.answers[0]?.[1]]).toEqual([["first", "last"], "first: ping", '"yes"']);
});

test.each(["current", "oldest"] as const)("%s Starlette under a root_path, with no lifespan", async (deps) => {
  const own = copyOf(dir);
  await configure(own, { app: { base: "/shop/" } });
  const app = await serve(own, 0, deps, ["--root-path", "/shop", "--lifespan", "off"]);
  expect(Object.keys((await releaseAt(app.url)).files)).toContain("/shop/static/a.css");
  const [{ cookie, stamp }, write] = [await signedIn(app), newWrite(own)];
  expect(await stamp()).toBe(plainStamp("first"));
  for (const outcome of ["ran", "repeated"]) expect((await write.send(app, { cookie })).outcome).toBe(outcome);
});

test("neither a store nor a plain viewer() that blocks holds up the event loop", async () => {
  const own = copyOf(dir);
  const block = (name: string) =>
    `open("${name}.entered", "w").close()\n    while not __import__("os").path.exists("${name}"):\n        __import__("time").sleep(0.02)\n    `;
  editFile(own, "pwa/hooks.py", "async def viewer", "def viewer");
  editFile(own, "pwa/hooks.py", "return session_user", `${block("viewer")}$&`);
  editFile(own, "pwa/hooks.py", /return None$/m, `${block("store")}$&`);
  writeFiles(own, { "viewer.entered": "-", "store.entered": "-" });
  const app = await serve(own);
  const entering = signedIn(app);
  await expect.poll(() => read(own, "viewer.entered")).toBe("");
  expect((await call(app.url, "/pwa/ping")).status).toBe(204);
  writeFiles(own, { viewer: "" });
  const writing = newWrite(own).send(app, { cookie: (await entering).cookie });
  await expect.poll(() => read(own, "store.entered"), { interval: 10 }).toBe("");
  expect(await Promise.race([writing, call(app.url, "/pwa/ping")])).toMatchObject({ status: 204 });
  writeFiles(own, { store: "" });
  expect((await writing).status).toBe(201);
});
