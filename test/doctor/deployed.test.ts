import { readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { beforeAll, expect, test } from "vitest";
import { auditSite } from "../../src/doctor/site/index.ts";
import { precacheIn, releaseIn, settingsIn } from "../../src/doctor/web/worker-source.ts";
import { cli, writeFiles } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { setUpApp } from "./our-app.ts";
import { listen } from "./site.ts";

let dir: string;
let app: string;

beforeAll(async () => {
  dir = await setUpApp();
  const config = JSON.parse(readFileSync(join(dir, "pwa.config.json"), "utf8"));
  writeFiles(dir, {
    "pwa.config.json": JSON.stringify({
      ...config,
      cache: { pages: ["/about.html"] },
      fallbacks: { notFound: "/404" },
    }),
    "public/about.html": "About",
  });
  await cli(dir, ["generate", "--yes"]);
  app = (await startServer(dir, ["node", "app.js"])).url;
});

test("an app straight after init has no findings, in Chromium too", async () => {
  const { stdout, exitCode } = await cli(dir, ["doctor", app, "--browser", "--json"]);
  const { findings, checks, installable } = JSON.parse(stdout);
  expect({ findings, installable, exitCode }).toEqual({ findings: [], installable: true, exitCode: 0 });
  expect(checks.filter(({ status }) => status !== "ok")).toEqual([]);
});

test("the worker's settings are read, and a file that is stored only on use is not taken for precached", async () => {
  const used = await setUpApp();
  const worker = await (await fetch(`${(await startServer(used, ["node", "app.js"])).url}/sw.js`)).text();
  expect(releaseIn(worker)?.onUse).toEqual(["/app.css"]);
  const urls = precacheIn(worker).map(({ url }) => url);
  expect(urls).toContain("/pwa/offline.html");
  expect(urls).not.toContain("/app.css");
  expect(settingsIn(worker)).toMatchObject({ base: "/", origins: [], rules: [] });
});

const header = (name: string, value: string) => (reply) => Object.assign(reply.headers, { [name]: value });
const status = (code: number) => (reply) => Object.assign(reply, { status: code });

test.each([
  [
    "overrides no-cache",
    "/sw.js",
    header("cache-control", "max-age=14400"),
    "worker.cache-overridden",
    "max-age=14400",
  ],
  [
    "serves sw.js from disk",
    "/sw.js",
    (reply) => Object.assign(reply, { body: readFileSync(join(dir, "pwa/public/sw.js")) }),
    "release.missing",
    "/sw.js",
  ],
  ["strips a header", "/", (reply) => delete reply.headers["pwa-viewer"], "release.headers", "PWA-Viewer"],
  ["holds an old page", "/", header("pwa-release", "0123456789abcdef"), "release.mismatch", "0123456789abcdef"],
  ["loses a stylesheet", "/app.css", status(404), "precache.failed", "/app.css answers 404"],
  ["gates a listed page", "/about.html", status(401), "precache.failed", "/about.html answers 401"],
  [
    "minifies a stylesheet",
    "/app.css",
    (reply) => Object.assign(reply, { body: "body{margin:0}" }),
    "precache.changed",
    "/app.css",
  ],
  ["loses register.js", "/pwa/register.js", status(404), "worker.missing precache.failed", "register.js answers 404"],
  [
    "forbids requests",
    "/",
    header("content-security-policy", "connect-src 'none'"),
    "csp.connect",
    "connect-src 'none'",
  ],
  [
    "demands Trusted Types",
    "/",
    header("content-security-policy", "require-trusted-types-for 'script'"),
    "csp.trusted-types",
    "register.js",
  ],
])("a proxy that %s is found out", async (_, path, meddle, ids, evidence) => {
  const port = await listen((request, response) => {
    get(app + request.url, async (answer) => {
      const { "content-length": _length, ...headers } = answer.headers;
      const reply = { status: answer.statusCode, headers, body: await buffer(answer) };
      if (request.url === path) meddle(reply);
      response.writeHead(reply.status, reply.headers).end(reply.body);
    });
  });
  const findings = (await auditSite(new URL(`http://127.0.0.1:${port}`))).outcomes.flatMap((each) => each.findings);
  expect(findings.map(({ id }) => id).join(" ")).toBe(ids);
  expect(findings[0].evidence).toContain(evidence);
});

test("an app that is switched off is said to be", async () => {
  const off = await setUpApp();
  const config = JSON.parse(readFileSync(join(off, "pwa.config.json"), "utf8"));
  writeFiles(off, { "pwa.config.json": JSON.stringify({ ...config, enabled: false }) });
  await cli(off, ["generate", "--yes"]);
  const { outcomes } = await auditSite(new URL((await startServer(off, ["node", "app.js"])).url));
  expect(outcomes.flatMap((each) => each.findings)).toMatchObject([{ id: "worker.retired" }]);
});
