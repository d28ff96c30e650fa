import { describe, expect, test } from "vitest";
import { cli, type Deps, tempProject, venvBin, writeFiles } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { editFile, succeed } from "../support/site.ts";

const PAGE = "<!doctype html><html><head><title>App</title></head><body></body></html>";
const DIGEST = expect.stringMatching(/^[\da-f]{16}$/);
const KEYED = expect.stringMatching(/^[\da-f]{32}$/);

/** Each app has /, /in?user=, /out, and a static folder. */
const express = (middleware: string, session = "req.session") => ({
  "package.json": '{ "dependencies": { "express": "*" } }',
  "public/index.html": PAGE,
  "app.js": `const express = require("express");
const app = express();
app.use("/static", express.static("public"));
${middleware}
app.get("/", (req, res) => res.json({}));
app.get("/in", (req, res) => { ${session}.userId = req.query.user; res.json({}); });
app.get("/out", (req, res) => { delete ${session}.userId; res.json({}); });
app.listen(process.env.PORT);`,
});
const expressSession = 'app.use(require("express-session")({ secret: "s", resave: false, saveUninitialized: true }));';
const flask = (key: string) => ({
  "requirements.txt": "flask",
  "templates/index.html": PAGE,
  "app.py": `from flask import Flask, flash, render_template, request, session
app = Flask(__name__)
app.secret_key = "s"
@app.get("/")
def home():
    return render_template("index.html")
@app.get("/in")
def enter():
    session["${key}"] = request.args["user"]
    return {}
@app.get("/out")
def leave():
    session.clear()
    flash("Goodbye")
    return {}
`,
});
const secureSession = {
  "package.json": '{ "dependencies": { "fastify": "*" } }',
  "public/index.html": PAGE,
  "app.js": `const app = require("fastify")();
app.register(require("@fastify/static"), { root: __dirname + "/public", prefix: "/static/" });
app.register(require("@fastify/secure-session"), { key: Buffer.alloc(32, 1), cookie: { path: "/" } });
app.get("/", async () => ({}));
app.get("/in", async (request) => { request.session.set("userId", request.query.user); return {}; });
app.get("/out", async (request) => { request.session.delete(); return {}; });
app.listen({ port: process.env.PORT, host: "127.0.0.1" });`,
};

async function start(files: Record<string, string>, deps: Deps = "current", afterInit = (_dir: string) => {}) {
  const dir = tempProject(files, deps);
  await succeed(dir, ["init", "--yes"]);
  afterInit(dir);
  const { url } = await startServer(
    dir,
    "app.py" in files ? [venvBin("flask", deps), "run", "--port", "{port}"] : ["node", "app.js"],
  );
  const jar = new Map<string, string>();
  async function get(path: string, headers = {}) {
    const response = await fetch(url + path, { headers: { Cookie: [...jar.values()].join("; "), ...headers } });
    for (const cookie of response.headers.getSetCookie()) jar.set(cookie.split("=")[0], cookie.split(";")[0]);
    return response;
  }
  const stamp = async (path: string, headers = {}) => (await get(path, headers)).headers.get("PWA-Viewer");
  return { dir, get, stamp };
}

test.each([
  ["express-session", express(expressSession)],
  [
    "express-session inside a router",
    express(`const base = express.Router(); ${expressSession.replace("app.", "base.")} app.use(base);`),
  ],
  ["cookie-session", express('app.use(require("cookie-session")({ secret: "s" }));')],
  ["@fastify/secure-session", secureSession],
  ["a user id in Flask's session", flask("user_id")],
  ["a value in Flask's session that we do not know", flask("badge"), KEYED],
])(
  "%s: the stamp follows sign-in and sign-out as the response leaves, and /pwa/viewer agrees",
  async (_name, files, shape = DIGEST) => {
    const { get, stamp } = await start(files);
    expect([await stamp("/"), await stamp("/")]).toEqual(["anonymous", "anonymous"]);
    const first = await stamp("/in?user=first");
    expect([first, await stamp("/"), await stamp("/pwa/viewer")]).toEqual([shape, first, first]);
    expect((await get("/pwa/viewer")).headers.getSetCookie()).toEqual([]);
    expect([first, "anonymous"]).not.toContain(await stamp("/in?user=second"));
    expect([await stamp("/out"), await stamp("/"), await stamp("/pwa/viewer")]).toEqual([
      "anonymous",
      "anonymous",
      "anonymous",
    ]);
    expect(await stamp("/in?user=first")).toBe(first);
  },
);

describe.each([
  ["Express 4", express("", "({})"), "oldest"],
  ["Flask 2.2", flask("badge"), "oldest"],
] as const)("with no sign-in recognised, on %s", (_name, files, deps) => {
  test("any cookie not known to be harmless, or Authorization, counts as signed in", async () => {
    const { get, stamp } = await start(files, deps);
    expect(await stamp("/", { Cookie: "_ga=1; csrftoken=2; lang=en; cookie_consent=yes; cleared=" })).toBe("anonymous");
    const token = await stamp("/", { Cookie: "_ga=1; token=abc" });
    expect([token, await stamp("/pwa/viewer", { Cookie: "token=abc; _ga=2" })]).toEqual([KEYED, token]);
    expect(await stamp("/", { Cookie: "token=xyz" })).not.toBe(token);
    expect(await stamp("/", { Authorization: "Bearer abc" })).toBe("private");
    expect(await stamp("/", { Authorization: `Basic ${btoa("first:secret")}` })).toEqual(DIGEST);
    expect((await get("/")).headers.get("Vary")).toBeNull();
  });
});

test("a static page sent before the session is read is public, and does not look like a sign-out", async () => {
  const { stamp } = await start(express(expressSession));
  await stamp("/in?user=first");
  expect(await stamp("/static/index.html")).toBe("public");
});

test("afterSignIn lets the hook rely on the app's own middleware, and a hook that throws fails closed", async () => {
  const own = `${expressSession}
app.use((req, res, next) => { req.member = req.get("X-Member"); next(); });
/* here */`;
  const { stamp } = await start(express(own), "current", (dir) => {
    editFile(dir, "app.js", "/* here */", 'app.use(require("./pwa/index.js").afterSignIn);');
    editFile(dir, "pwa/hooks.js", /return sessionUser.*/, "return request.member.trim();");
  });
  expect([await stamp("/pwa/viewer", { "X-Member": "first" }), await stamp("/")]).toEqual([DIGEST, "private"]);
});

test.each([
  ["Express", express("", "({})"), "public"],
  ["Flask", flask("badge"), "static"],
])("%s precaches within the budget, and generate names what is left out", async (_name, files, folder) => {
  const assets = {
    "a b#.css": "a{}",
    "deep/été.js": "",
    "huge.js": "x".repeat(3e6),
    "photo.png": "",
    ".hidden/x.js": "",
  };
  const { dir, get } = await start({
    ...files,
    ...Object.fromEntries(Object.entries(assets).map(([name, text]) => [`${folder}/${name}`, text])),
  });
  const release = JSON.parse(/= (.*);/.exec(await (await get("/sw.js")).text())[1]);
  const urls = Object.keys(release.files).filter((url) => url.startsWith("/static"));
  expect(urls).toEqual(["/static/deep/été.js", "/static/a b%23.css"]);
  for (const url of urls) expect((await get(url)).status).toBe(200);
  expect(release.onUse).toEqual(urls);
  expect((await cli(dir, ["generate"])).all).not.toContain("leaves out");
  writeFiles(dir, { "views/more.html": '<script src="/static/huge.js"></script><script src="/static/deep/été.js">' });
  expect((await cli(dir, ["generate"])).all).toContain("leaves out /static/huge.js (3,000 kB)");
});
