import { expect, test } from "vitest";
import { editFile, type Framework } from "../support/site.ts";
import { browserWith, byUid, plainStamp, rawWrite } from "./people.ts";
import { faultsOf, makePeopleApp, start, warningsOf } from "./support.ts";

const SESSION = /app\.use\((require\("express-session"\).*)\);/;
const WRITE_ROUTE = /app\.post\("\/api\/raw",/;

// In each, the app learns who is asking only after our step, where everybody looks alike.
test.each<[string, Framework, string | undefined, RegExp, string]>([
  [
    "session middleware in a wrapper, below a route",
    "express",
    "return request.session?.uid;",
    SESSION,
    "const load = $1; app.use((req, res, next) => load(req, res, next));",
  ],
  [
    "the same, with a guessed viewer",
    "express",
    undefined,
    SESSION,
    "const load = $1; app.use((req, res, next) => load(req, res, next));",
  ],
  [
    "middleware on a route in a sub-app",
    "express",
    "return request.member;",
    WRITE_ROUTE,
    `const api = require("express")(); app.use(api);
    api.post("/api/raw", (req, res, next) => { req.member = req.session.uid; next(); },`,
  ],
  [
    "a route's preHandler",
    "fastify",
    "return request.member;",
    /(app\.post\("\/api\/raw",)([\s\S]*?\n\}\);)/,
    `app.after(() => { $1 { preHandler: async (request) => { request.member = request.session.uid; } }, $2 });`,
  ],
  [
    "a before_request function",
    "flask",
    'return request.environ.get("member")',
    /@app.get\("\/"\)/,
    '@app.before_request\ndef load():\n    request.environ["member"] = session.get("uid")\n$&',
  ],
])("a replay is held when sign-in comes from %s", async (_name, framework, hook, from, to) => {
  const dir = await makePeopleApp(framework, hook);
  editFile(dir, framework === "flask" ? "app.py" : "app.js", from, to);
  const app = await start(framework, dir);
  const second = await browserWith(app, { uid: "second" });
  const told = await second.stamp();
  const write = rawWrite(dir);
  for (const _ of [1, 2]) {
    const answer = await write.send(app, { cookie: second.cookie, "pwa-viewer": told.replace("private", "anonymous") });
    expect(answer).toMatchObject({ status: 503, outcome: "held", headers: { "retry-after": "10" } });
  }
  expect([write.runs(), await faultsOf(app)]).toEqual([0, ["viewer"]]);
  expect(warningsOf(app)).toEqual([expect.stringContaining("who is signed in cannot be told")]);
  // Nobody's write still goes, and under the key that was held.
  expect((await write.send(app, { "pwa-viewer": "anonymous" })).outcome).toBe("ran");
});

test("a replay to a route above the session middleware is held", async () => {
  const dir = await makePeopleApp("express", byUid("express"));
  editFile(dir, "app.js", SESSION, 'app.post("/api/raw", (req, res) => res.json(apply(req.headers)));\n$&');
  const app = await start("express", dir);
  const { cookie } = await browserWith(app, { uid: "second" });
  const write = rawWrite(dir);
  const answer = await write.send(app, { cookie, "pwa-viewer": plainStamp("first") });
  expect([answer.outcome, write.runs()]).toEqual(["held", 0]);
});
