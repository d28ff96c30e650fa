import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { INIT, PAGE, run, tsc } from "../checks/support.ts";
import { read } from "../server/support.ts";
import { cli, repo, snapshot, tempProject, writeFiles } from "../support/project.ts";
import { succeed } from "../support/site.ts";

const APP = { "views/index.html": PAGE, "app.js": 'const express = require("express");\nconst app = express();\n' };
const top = (dir: string, folder = "pwa") => readdirSync(join(dir, folder)).sort();

async function released(kind: string, files: Record<string, string> = {}) {
  const dir = tempProject();
  await execa("tar", ["-xzf", join(repo, "test/deploy/released", `${kind}.tgz`)], { cwd: dir });
  writeFiles(dir, files);
  return dir;
}

test("the pull request shows few files, and a fresh clone is up to date without the preview", async () => {
  const dir = tempProject({ ...APP, "package.json": "{}", ".prettierrc": "{}", ".eslintrc": "{}", "biome.json": "{}" });
  const git = async (...args: string[]) => (await execa("git", args, { cwd: dir })).stdout.split("\n");
  await git("init");
  await git("add", ".");
  await succeed(dir, INIT);
  expect(top(dir)).toHaveLength(8);
  const changed = await git("ls-files", "--modified", "--others", "--exclude-standard");
  const marks = await git("check-attr", "linguist-generated", "--", ...changed);
  expect(changed.filter((_, index) => !marks[index]?.endsWith(": set")).sort()).toEqual([
    ".prettierignore",
    "app.js",
    "pwa.config.json",
    "pwa.lock.json",
    "pwa/hooks.js",
    "views/index.html",
  ]);
  expect(changed.join()).not.toContain("preview");
  rmSync(join(dir, "pwa/runtime/icon-preview.png"));
  expect((await cli(dir, ["generate"])).all).toBe("Everything is up to date.");
});

test("a report of many conflicts fits on a screen, and so does one of the files that `remove` keeps", async () => {
  const dir = tempProject({ ...APP, "package.json": "{}" });
  await succeed(dir, INIT);
  for (const [path, text] of Object.entries(snapshot(dir))) {
    if (/^pwa\/.*\.js$/.test(path)) writeFiles(dir, { [path]: text.replaceAll('"', "'") });
  }
  const { exitCode, stdout, stderr } = await cli(dir, ["generate"]);
  expect([exitCode, stdout]).toEqual([1, expect.stringMatching(/conflict {2}\d\d more files/)]);
  expect(`${stdout}\n${stderr}`.split("\n").length).toBeLessThanOrEqual(24);
  expect(`${(await cli(dir, ["generate", "--dry-run"])).stdout}`.split("\n").length).toBeGreaterThan(500);
  const removed = `${(await cli(dir, ["remove", "--yes"])).all}`;
  expect([removed.match(/^ +keep {2}/gm)?.length, removed.match(/(?:is|are) kept/g)?.length]).toEqual([5, 1]);
});

test("a released project keeps the old paths that it uses, and `remove` then leaves none", async () => {
  const types = '/// <reference path="./pwa/window.d.ts" />\nwindow.pwa.outbox;\n';
  const dir = await released("express", { "page.ts": types, "keys.js": 'import "./pwa/push-keys.js";\n' });
  await succeed(dir, ["generate"]);
  const kept = ["config.schema.json", "identity.js", "push-keys.js", "window.d.ts"];
  const usual = [".gitattributes", "hooks.js", "index.js", "public", "push.js", "runtime"];
  expect(top(dir)).toEqual([...kept, ...usual].sort());
  expect(existsSync(join(dir, "pwa", JSON.parse(read(dir, "pwa/config.schema.json")).$ref))).toBe(true);
  await run(dir, ["node", "keys.js"]);
  await run(dir, tsc("--noEmit", "--strict", "--skipLibCheck", "--types", "node", "--module", "nodenext", "page.ts"));

  // The hooks file needs identity.js, so that one comes back.
  for (const name of ["identity.js", "push-keys.js"]) rmSync(join(dir, "pwa", name));
  await succeed(dir, ["generate"]);
  expect(top(dir).filter((name) => /identity|keys/.test(name))).toEqual(["identity.js"]);
  await succeed(dir, ["remove", "--yes"]);
  expect(existsSync(join(dir, "pwa"))).toBe(false);
});

test("a module of the user's beside the hooks file may share a name with one of ours", async () => {
  const dir = tempProject({ ...APP, "package.json": "{}" });
  await succeed(dir, INIT);
  const hooks = `require("./settings.js");\n${read(dir, "pwa/hooks.js")}`;
  writeFiles(dir, { "pwa/settings.js": "exports.mine = true;\n", "pwa/hooks.js": hooks });
  await succeed(dir, ["generate", "--check"]);
});

test("a released project that packages our files by name is told that they moved", async () => {
  const dir = await released("flask", { "MANIFEST.in": "include notes/pwa/*.json\n" });
  const { exitCode, all } = await cli(dir, ["generate"]);
  expect([exitCode, all]).toEqual([0, expect.stringMatching(/MANIFEST\.in.*moved to pwa\/runtime/s)]);
});
