import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { startPushService, TRUST } from "../push/service.ts";
import { ORIGIN, post } from "../push/support.ts";
import { cli, type Deps, nodeModules, repo, snapshot, tempProject, writeFiles } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { configure, copySite, editFile, NEST_CLI, NEST_SITES, succeed } from "../support/site.ts";
import { call, session } from "./http.ts";
import { faultsOf, newWrite, read, startRedis, warningsOf } from "./support.ts";

const tool = (dir: string, deps: Deps, name: string, ...args: string[]) =>
  execa(join(nodeModules(deps), ".bin", name), args, { cwd: dir });

describe.each(NEST_SITES)("the current Nest, as the %s site", (site) => {
  let dir: string;
  let before: Record<string, string>;
  let service: Awaited<ReturnType<typeof startPushService>>;
  let redis: Awaited<ReturnType<typeof startRedis>>;
  beforeAll(async () => {
    [dir, service, redis] = await Promise.all([copySite(site), startPushService(), startRedis()]);
    writeFiles(dir, {
      ".prettierrc": '{ "singleQuote": true }\n',
      // This takes a part of our folder along, which must not pass for the whole.
      "nest-cli.json": '{ "compilerOptions": { "deleteOutDir": true, "assets": ["**/*.json"] } }\n',
    });
    await tool(dir, "nest", "prettier", "--write", "src");
    before = snapshot(dir);
    await succeed(dir, ["init", "--yes", "--outbox", "/api/notes"]);
    await configure(dir, { push: { subject: "https://app.example/contact", hosts: [service.host] } });
    const client = `import("redis").then(({ createClient }) => createClient({ url: "redis://127.0.0.1:${redis.port}" }).connect())`;
    editFile(dir, "src/pwa/hooks.ts", "return undefined;", `return ${client};`);
    await tool(dir, "nest", "nest", "build");
  });

  test("the output keeps its layout, and the project's linter, formatter and coverage stay as they were", async () => {
    expect(readdirSync(join(dir, "dist"))).toEqual(expect.arrayContaining(["main.js", "pwa"]));
    const compiled = readdirSync(join(dir, "dist/pwa/runtime")).filter((name) => name.endsWith(".js"));
    expect(compiled).toContain("nest.js");
    expect(compiled.filter((name) => !read(dir, `dist/pwa/runtime/${name}`).includes("istanbul ignore file"))).toEqual(
      [],
    );
    await tool(dir, "nest", "oxlint", "--deny-warnings", "src");
    await tool(dir, "nest", "prettier", "--check", "src/**/*.ts");
  });

  test("shipped as dist/ and src/pwa, it serves our files, knows people, records in Redis and pushes", async () => {
    const host = tempProject({}, "nest");
    for (const part of ["package.json", "dist", "src/pwa", "views", "static", "bodies", "site.cjs", ".pwa-data"]) {
      if (existsSync(join(dir, part))) cpSync(join(dir, part), join(host, part), { recursive: true });
    }
    const app = await startServer(host, ["node", "dist/main"], { env: { NODE_ENV: "production" } });
    const worker = await call(app.url, "/sw.js");
    expect([worker.status, worker.headers["set-cookie"]]).toEqual([200, undefined]);
    expect(worker.body).toContain("/static/style.css");

    const browser = session(app.url);
    expect(await browser.stamp()).toBe("anonymous");
    await browser.signIn("first");
    const stamp = await browser.stamp();
    expect(stamp).toMatch(/^[\da-f]{16,}$/);
    expect((await browser.send("/account")).headers["pwa-viewer"]).toBe(stamp);

    await browser.submit("/greet");
    expect((await browser.send("/", { headers: { "pwa-background": "1" } })).body).not.toContain("Hello");
    expect((await browser.send("/")).headers["pwa-flash"]).toBe("1");

    const headers = { "idempotency-key": crypto.randomUUID(), "pwa-viewer": stamp };
    const write = async () => (await browser.submit("/api/notes", { text: "once" }, headers)).outcome;
    expect([await write(), await write()]).toEqual(["ran", "repeated"]);
    expect((await execa("redis-cli", ["-p", `${redis.port}`, "KEYS", "pwa:*"])).stdout).toContain("pwa:");

    const device = service.newDevice();
    expect((await post(browser, "subscribe", { ...device.subscription, origin: ORIGIN })).status).toBe(200);
    const send = 'import("./dist/pwa/push.js").then((push) => push.sendPush("first", { title: "Hi" }))';
    await execa("node", ["-e", `${send}.then(() => process.exit())`], { cwd: host, env: TRUST });
    expect(device.received).toMatchObject([{ payload: { viewer: stamp, notification: { title: "Hi" } } }]);
    expect([await faultsOf(app), warningsOf(app)]).toEqual([[], []]);
  });

  test("under `nest start --watch`, a changed static file makes a new release with no restart", async () => {
    const app = await startServer(dir, [NEST_CLI, "start", "--watch"]);
    const release = async () => (await call(app.url, "/pwa/ping")).headers["pwa-release"];
    const first = await release();
    writeFiles(dir, { "static/style.css": "h1 { color: red }" });
    await expect.poll(release).not.toBe(first);
    expect(app.output().match(/successfully started/g)).toHaveLength(1);
    await app.stop();
  });

  test("remove gives the source back", async () => {
    const { exitCode, all } = await cli(dir, ["remove", "--yes", "--force"]);
    expect(exitCode, all).toBe(0);
    const sources = (files: object) => Object.entries(files).filter(([path]) => /^(src|views)\//.test(path));
    expect(sources(snapshot(dir))).toEqual(sources(before));
  });
});

describe("Nest 9 and TypeScript 5.0, built to dist/src", () => {
  const PASS = { "x-pass": "1" };
  let dir: string;
  beforeAll(async () => {
    const compilerOptions = {
      module: "commonjs",
      target: "es2017",
      outDir: "dist",
      rootDir: ".",
      declaration: true,
      experimentalDecorators: true,
      skipLibCheck: true,
    };
    const files = {
      "package.json": "{}",
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "src/main.ts": read(repo, "test/server/apps/nest/main.ts"),
      "views/index.ejs": "<html><head></head><body></body></html>",
    };
    dir = tempProject(files, "oldest");
    await succeed(dir, ["init", "--yes", "--outbox", "/shop/api/*"]);
    await tool(dir, "oldest", "tsc");
  });
  const start = (ADAPTER: string, SESSION = "") =>
    startServer("/", ["node", join(dir, "dist/src/main.js")], { env: { ADAPTER, SESSION } });

  test.each(["express", "fastify"])("on %s, our files pass the app's gate and a write runs once", async (adapter) => {
    const app = await start(adapter);
    expect((await call(app.url, "/shop/enter")).status).toBe(403);
    expect((await call(app.url, "/sw.js")).status).toBe(200);
    const write = newWrite(dir, "/shop/api/notes");
    expect(await write.replay(app, PASS)).toMatchObject({ outcome: "ran", body: '{"runs":1}' });
    expect(await write.replay(app, PASS)).toMatchObject({ outcome: "repeated", body: '{"runs":1}' });
  });

  test.each(["a module", "main.ts"])(
    "a session in %s is seen ahead of the gate, and router settings count",
    async (place) => {
      const app = await start("express", place);
      const browser = session(app.url);
      const entered = await browser.send("/shop/enter?name=first&a[b]=1", { headers: PASS });
      expect(JSON.parse(entered.body)).toEqual({ name: "first", "a[b]": "1" });
      expect(await browser.stamp()).toMatch(/^[\da-f]{16,}$/);
      expect(await browser.stamp()).toBe(entered.headers["pwa-viewer"]);
      expect(warningsOf(app)).toEqual([]);
    },
  );
});
