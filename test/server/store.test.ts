import { readdirSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { tempProject, venvBin, writeFiles } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { FRAMEWORKS, type Framework } from "../support/site.ts";
import { faultsOf, GUNICORN, makeApp, newWrite, read, start } from "./support.ts";

const RECORDS = ".pwa-data/store.swp/anonymous";

function sql(dir: string, statement: string) {
  const script =
    "import sqlite3, sys; sqlite3.connect('.pwa-data/store.sqlite3', isolation_level=None).execute(sys.argv[1])";
  return execa(venvBin("python"), ["-c", script, statement], { cwd: dir });
}

async function ageRecords(framework: Framework, dir: string, days: number) {
  if (framework === "flask") return sql(dir, `UPDATE items SET written = written - ${days * 864e5}`);
  for (const name of readdirSync(join(dir, RECORDS))) {
    const then = new Date(statSync(join(dir, RECORDS, name)).mtimeMs - days * 864e5);
    utimesSync(join(dir, RECORDS, name), then, then);
  }
}

describe.each(FRAMEWORKS)("%s", (framework) => {
  test("records outlive a restart, and a write cut off after it was applied never runs again", async () => {
    const dir = await makeApp(framework);
    const [finished, cutOff, withdrawn] = [newWrite(dir), newWrite(dir, "/api/notes?die=1"), newWrite(dir)];
    const first = await start(framework, dir);
    const { body } = await finished.send(first);
    await withdrawn.withdraw(first);
    await expect(cutOff.send(first)).rejects.toThrow();
    await first.stop();

    const second = await start(framework, dir);
    expect(await finished.replay(second)).toMatchObject({ outcome: "repeated", body });
    for (const _ of [1, 2]) expect(await cutOff.replay(second)).toMatchObject({ status: 409, outcome: "uncertain" });
    expect((await cutOff.withdraw(second)).outcome).toBe("kept");
    expect((await withdrawn.send(second)).status).toBe(409);
    expect([finished.runs(), cutOff.runs(), withdrawn.runs()]).toEqual([1, 1, 0]);

    expect(statSync(join(dir, ".pwa-data")).mode & 0o777).toBe(0o700);
    await execa("git", ["init", "-q"], { cwd: dir });
    const { stdout } = await execa("git", ["status", "--short", "--untracked-files=all"], { cwd: dir });
    expect(stdout).toContain("pwa.config.json");
    expect(stdout).not.toContain(".pwa-data");
  });

  test("while the store fails, new writes run and offline ones wait, unless they never left", async () => {
    const dir = await makeApp(framework);
    const home = join(tempProject(), "home");
    const app = await start(framework, dir, { PWA_DATA_HOME: home });
    const [earlier, waiting, unsent] = [newWrite(dir), newWrite(dir), newWrite(dir)];
    await earlier.send(app);
    // Unlike a permission, a file in the folder's place stops root too.
    renameSync(home, `${home}.away`);
    writeFileSync(home, "");
    for (const _ of [1, 2]) expect((await newWrite(dir).send(app)).status).toBe(201);
    for (const answer of [await earlier.replay(app), await waiting.replay(app), await waiting.withdraw(app)]) {
      expect(answer).toMatchObject({ status: 503, outcome: "unavailable", headers: { "retry-after": "10" } });
    }
    expect((await unsent.replay(app, { "pwa-unsent": "1", "pwa-viewer": "0".repeat(16) })).outcome).toBe(
      "other-viewer",
    );
    expect([(await unsent.replay(app, { "pwa-unsent": "1" })).status, unsent.runs()]).toEqual([201, 1]);
    expect(await faultsOf(app)).toEqual(["store"]);
    expect(app.output().match(/the store is failing/g)).toHaveLength(1);

    rmSync(home);
    renameSync(`${home}.away`, home);
    expect([(await waiting.replay(app)).outcome, waiting.runs()]).toEqual(["ran", 1]);
    expect([(await earlier.replay(app)).outcome, await faultsOf(app)]).toEqual(["repeated", []]);
  });
});

describe.each(["express", "flask"] as const)("the embedded store under %s", (framework) => {
  test("keeps a record for 30 days, and only so many", async () => {
    const dir = await makeApp(framework);
    const app = await start(framework, dir, { PWA_MAX_RECORDS: "5" });
    const isKept = async (write) => (await write.withdraw(app)).outcome === "kept";
    const isGone = (write) => async () => (await write.replay(app)).outcome === "ran";
    const [old, recent] = [newWrite(dir), newWrite(dir)];
    await old.send(app);
    await ageRecords(framework, dir, 1);
    await recent.send(app);
    await ageRecords(framework, dir, 29.5);
    await newWrite(dir).send(app);
    await expect.poll(isGone(old)).toBe(true);
    expect(await isKept(recent)).toBe(true);

    const flood = Array.from({ length: 5 }, () => newWrite(dir));
    for (const write of flood) await write.send(app);
    expect(await isKept(flood[4])).toBe(true);
    await expect.poll(isGone(recent)).toBe(true);
    expect(app.output()).toContain("the store holds over 5 items");
  });

  test("treats a damaged record, or one of a later version, as used", async () => {
    const dir = await makeApp(framework);
    const app = await start(framework, dir);
    const write = newWrite(dir);
    await write.send(app);
    for (const value of ['{"v":2}', "{"]) {
      if (framework === "flask") await sql(dir, `UPDATE items SET value = '${value}'`);
      else writeFiles(dir, { [`${RECORDS}/${readdirSync(join(dir, RECORDS))[0]}`]: value });
      expect([(await write.replay(app)).outcome, write.runs()]).toEqual(["uncertain", 1]);
    }
  });
});

test.each([
  [
    "express",
    "pwa/hooks.js",
    "return undefined;",
    `const items = new Map();
    const put = async (_shelf, id, value) => Boolean(items.set(id, value));
    const add = async (shelf, id, value) => !items.has(id) && put(shelf, id, value);
    return { put, add, get: async (_shelf, id) => items.get(id), remove() {}, find() {} };`,
  ],
  [
    "flask",
    "pwa/hooks.py",
    "return None",
    `items = {}
    class Memory:
        def get(self, shelf, key): return items.get(key)
        def add(self, shelf, key, value): return items.setdefault(key, value) is value
        def put(self, shelf, key, value): items[key] = value
        remove = find = get
    return Memory()`,
  ],
] as const)("a %s app can bring a store of its own", async (framework, file, line, code) => {
  const dir = await makeApp(framework);
  writeFiles(dir, { [file]: read(dir, file).replace(line, code) });
  const app = await start(framework, dir);
  const write = newWrite(dir);
  expect([(await write.send(app)).outcome, (await write.replay(app)).outcome]).toEqual(["ran", "repeated"]);
  expect(readdirSync(dir)).not.toContain(".pwa-data");
});

test("two Node processes share the files", async () => {
  const dir = await makeApp("express");
  const apps = await Promise.all([start("express", dir), start("express", dir)]);
  for (let round = 0; round < 20; round++) {
    const write = newWrite(dir);
    const answers = await Promise.all([...apps, ...apps].map((app) => write.replay(app)));
    expect(answers.filter(({ outcome }) => !/pending|repeated/.test(`${outcome}`))).toMatchObject([{ outcome: "ran" }]);
    expect(write.runs()).toBe(1);
  }
});

test("two gunicorn workers share the database, and see each other's death", async () => {
  const dir = await makeApp("flask");
  const app = await startServer(dir, GUNICORN);
  // One request occupies a worker, so the other must answer these.
  const slow = newWrite(dir, "/api/notes?until={gate}");
  const running = slow.send(app);
  await expect.poll(slow.runs).toBe(1);
  expect((await slow.replay(app)).outcome).toBe("pending");
  slow.openGate();
  const { body } = await running;
  expect(await slow.replay(app)).toMatchObject({ outcome: "repeated", body });

  for (let round = 0; round < 10; round++) {
    const write = newWrite(dir);
    const answers = await Promise.all([1, 2, 3, 4].map(() => write.replay(app)));
    expect([write.runs(), answers.filter(({ status }) => status >= 500)]).toEqual([1, []]);
  }
  const cutOff = newWrite(dir, "/api/notes?die=1");
  await expect(cutOff.send(app)).rejects.toThrow();
  await expect.poll(async () => (await cutOff.replay(app)).outcome).toBe("uncertain");
  expect(cutOff.runs()).toBe(1);
});

test.each(FRAMEWORKS)("the oldest supported %s repeats a write too", async (framework) => {
  const noCompression = { "node_modules/compression/index.js": "module.exports = () => (_, __, next) => next();" };
  const dir = await makeApp(framework, noCompression, "oldest");
  const flask = [venvBin("flask", "oldest"), "run", "--port", "{port}"];
  const app = await startServer(dir, framework === "flask" ? flask : ["node", "app.js"]);
  const write = newWrite(dir);
  const { body } = await write.send(app);
  expect(await write.replay(app)).toMatchObject({ status: 201, outcome: "repeated", body });
});
