import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { read, warningsOf } from "../server/support.ts";
import { cli, repo, tempProject, venvBin, writeFiles } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { configure, succeed } from "../support/site.ts";
import { flush, newVisitor, outbox, visit } from "../support/visitor.ts";
import { gunicorn, newState, proxyTo, setUp } from "./support.ts";

interface Browser {
  entries: { id: number }[];
  bodies: string[];
  viewer: { url: string; stamp: string };
}

/** Runs in a page: leaves the browser's storage as the first release did. */
async function seed({ entries, bodies, viewer }: Browser) {
  await (await caches.open("pwa-scaffold:/:viewer")).put(viewer.url, new Response(viewer.stamp));
  const opening = indexedDB.open("pwa-scaffold:/:outbox", 1);
  opening.onupgradeneeded = () => {
    const database = opening.result;
    const entryStore = database.createObjectStore("entries", { keyPath: "id", autoIncrement: true });
    const bodyStore = database.createObjectStore("bodies");
    database.createObjectStore("notes");
    for (const [index, entry] of entries.entries()) {
      entryStore.add(entry);
      bodyStore.put(new TextEncoder().encode(bodies[index]).buffer, entry.id);
    }
  };
  await new Promise((resolve) => opening.addEventListener("success", resolve));
  opening.result.close();
}

/** With its times moved to now, since a write that left a month ago is never sent again. */
function releasedBrowser(file: string, origin: string): Browser {
  const isTime = (key: string) => /^(createdAt|sentAt|retryAt)$/.test(key);
  const text = readFileSync(file, "utf8").replaceAll("{origin}", origin);
  return JSON.parse(text, (key, value) => (isTime(key) ? Date.now() : value));
}

const NODE_IMPORTS = `import { afterSignIn, pwa } from "./pwa/index.js";
import { guessViewer, idOf, sessionUser } from "./pwa/identity.js";
import { sendPush, sendPushToAll } from "./pwa/push.js";
console.log(JSON.stringify((await sendPush("first", { title: "Hello" })).map(({ endpoint }) => endpoint)));`;
const PYTHON_IMPORTS = `import json
from notes.pwa import pwa_blueprint
from notes.pwa.identity import guess_viewer, id_of, session_user
from notes.pwa.push import send_push, send_push_to_all
from notes.pwa.shelf import Shelf, Store
print(json.dumps([result.endpoint for result in send_push("first", title="Hello")]))`;
const REDATE = `import sqlite3, time
sqlite3.connect(".pwa-data/store.sqlite3", isolation_level=None).execute("UPDATE items SET written = ?", [time.time() * 1000])`;

test.each([
  ["express", "pwa/hooks.js", ["node", "app.js"], ["node", "--input-type=module", "-e", NODE_IMPORTS]],
  ["flask", "notes/pwa/hooks.py", gunicorn(1), [venvBin("python"), "-B", "-c", PYTHON_IMPORTS]],
] as const)("a released %s project upgrades, with writes waiting", async (kind, hooks, command, [tool, ...script]) => {
  const fixture = join(repo, "test/deploy/released", kind);
  const [dir, state] = [tempProject(), newState()];
  // The records' times are moved to now as well: those of files by -m.
  await execa("tar", ["-xmzf", `${fixture}.tgz`], { cwd: dir });
  if (kind === "flask") await execa(venvBin("python"), ["-c", REDATE], { cwd: dir });

  const ownHooks = read(dir, hooks);
  const { exitCode, all } = await cli(dir, ["generate"]);
  expect([exitCode, all]).toEqual([0, expect.not.stringMatching(/conflict/i)]);
  await succeed(dir, ["generate", "--check"]);
  expect(read(dir, hooks)).toBe(ownHooks);

  // With its host no longer allowed, the subscription is found but nothing is sent.
  await configure(dir, { push: { hosts: [] } });
  await succeed(dir, ["push", "keys"]);
  expect(JSON.parse((await execa(tool, script, { cwd: dir })).stdout)).toEqual(["https://push.example/first"]);

  const app = await startServer(dir, [...command], { env: state.env });
  const proxy = await proxyTo(app.port);
  const page = await newVisitor();
  await page.goto(`${proxy.url}/api/news`);
  await page.evaluate(seed, releasedBrowser(`${fixture}.json`, proxy.url));
  await visit(page, `${proxy.url}/in?user=first`);
  await expect.poll(state.applied).not.toEqual([]);
  await expect.poll(() => flush(page)).toEqual([]);
  // The other was applied before the upgrade, and is answered from its record.
  expect([state.applied(), proxy.count("POST /api/notes"), warningsOf(app)]).toEqual([["first:never left"], 2, []]);
});

test("a write that waits under a guessed stamp of the first release is shown to its author, and to nobody else", async () => {
  const [dir, state] = [await setUp("express"), newState()];
  writeFiles(dir, {
    "pwa/hooks.js": "export const viewer = ({ user }) => user && { account: user.id };\nexport function store() {}",
  });
  const proxy = await proxyTo((await startServer(dir, ["node", "app.js"], { env: state.env })).port);
  const released = releasedBrowser(join(repo, "test/deploy/released/express.json"), proxy.url);
  const entries = released.entries.map((entry, index) =>
    index === 0 ? { ...entry, viewer: "0123456789abcdef" } : entry,
  );
  const page = await newVisitor();
  await page.request.get(`${proxy.url}/in?user=first`);
  await page.goto(`${proxy.url}/api/news`);
  await page.evaluate(seed, { ...released, entries });
  await visit(page, proxy.url);
  const [own, ...others] = await outbox(page);
  expect([own, others, state.applied()]).toMatchObject([
    { state: "uncertain", fields: [["text", "never left"]] },
    [],
    [],
  ]);
  await page.evaluate(`pwa.outbox.retry(${own.id})`);
  await expect.poll(state.applied).toEqual(["first:never left"]);
});
