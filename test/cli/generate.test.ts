import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { contentHash } from "../../src/files/hash.ts";
import { cli, snapshot, writeFiles } from "../support/project.ts";
import {
  configure,
  edit,
  initialised,
  png,
  preloading,
  read,
  readJson,
  setUpProject,
  succeed,
  svg,
  untouched,
} from "./apps.ts";

const MANIFEST = "pwa/public/manifest.json";
const ICON = "pwa/public/icons/icon-48.png";

const hooks = `export const resolve = (name, context, next) => {
  if (/^(sharp|execa|prompts|diff|@babel|@lezer)/.test(name)) throw new Error("loaded " + name);
  return next(name, context);
};`;
const withoutHeavyModules = preloading(`
  import Module, { register } from "node:module";
  register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hooks)}`)});
  const load = Module._load;
  Module._load = (name, ...rest) => {
    if (/^(sharp|@babel)/.test(name)) throw new Error("loaded " + name);
    return load(name, ...rest);
  };
`);

test("two checkouts get the same bytes", async () => {
  expect(snapshot(await initialised())).toEqual(snapshot(await setUpProject()));
});

test("with nothing to do, loads nothing heavy and writes nothing", async () => {
  const dir = await setUpProject();
  writeFiles(dir, { "static/shot.png": await png(640, 400) });
  configure(dir, (config) => Object.assign(config.manifest, { screenshots: [{ src: "/static/shot.png" }] }));
  expect((await cli(dir, ["generate"], withoutHeavyModules)).stderr).toContain("loaded sharp");
  await succeed(dir, "generate");
  expect(readJson(dir, MANIFEST).screenshots).toEqual([
    { src: "/static/shot.png", sizes: "640x400", type: "image/png" },
  ]);
  expect((await untouched(dir, ["generate"], 0, withoutHeavyModules)).stdout).toBe("Everything is up to date.");
});

test("follows the config: files come and go, and so do tags", async () => {
  const dir = await setUpProject();
  writeFiles(dir, { "logo.png": await png() });
  configure(dir, (config) => (Object.assign(config, { icons: { source: "logo.png" } }).manifest.theme_color = "teal"));
  expect((await untouched(dir, ["generate", "--check"], 1)).stdout).toMatch(/remove +pwa\/public\/icons\/favicon.svg/);
  expect((await untouched(dir, ["generate", "--dry-run"], 0)).stdout).toContain('+  "theme_color": "teal"');
  await succeed(dir, "generate");
  expect(existsSync(join(dir, "pwa/public/icons/favicon.svg"))).toBe(false);
  expect(read(dir, "templates/base.html")).toContain('content="teal"');
  expect(read(dir, "templates/base.html")).not.toContain("favicon.svg");
  await untouched(dir, ["generate", "--check"], 0);
});

test("an edited file is a conflict, shown as a diff, until --force", async () => {
  const dir = await setUpProject();
  const original = read(dir, MANIFEST);
  edit(dir, MANIFEST, (text) => text.replace("standalone", "fullscreen"));
  const { stdout } = await untouched(dir, ["generate", "--yes"], 1);
  expect(stdout).toMatch(/conflict +pwa\/public\/manifest.json[\s\S]*-.*fullscreen/);
  await succeed(dir, "generate", "--force");
  expect(read(dir, MANIFEST)).toBe(original);
});

test("a CRLF checkout is not an edit, and stays CRLF", async () => {
  const dir = await setUpProject();
  writeFiles(dir, { "logo.svg": svg() });
  await succeed(dir, "icons", "logo.svg");
  for (const path of Object.keys(snapshot(dir)).filter((name) => !/\.(png|ico)$/.test(name))) {
    edit(dir, path, (text) => text.replaceAll("\n", "\r\n"));
  }
  await untouched(dir, ["generate", "--check"], 0, withoutHeavyModules);
  configure(dir, (config) => Object.assign(config.manifest, { display: "browser" }));
  await succeed(dir, "generate");
  expect(read(dir, MANIFEST)).toContain('"display": "browser",\r\n');
});

test("icons that another machine encoded differently are kept; a missing one is drawn", async () => {
  const dir = await setUpProject();
  const theirs = Buffer.concat([readFileSync(join(dir, ICON)), Buffer.of(0)]);
  writeFileSync(join(dir, ICON), theirs);
  edit(dir, "pwa.lock.json", (text) => text.replace(readJson(dir, "pwa.lock.json").files[ICON], contentHash(theirs)));
  await untouched(dir, ["generate", "--check"], 0);
  const before = snapshot(dir);
  rmSync(join(dir, "pwa/public/icons/icon-96.png"));
  await succeed(dir, "generate");
  expect(snapshot(dir)).toEqual(before);
});

test("a changed stylesheet or missing preview does not fail --check", async () => {
  const dir = await setUpProject();
  writeFiles(dir, { "static/style.css": "body { margin: 1px }" });
  rmSync(join(dir, "pwa/runtime/icon-preview.png"));
  expect((await untouched(dir, ["generate", "--check"], 0)).stderr).toContain("out of date");
});

test.each([
  ["a newer lock", "pwa.lock.json", (text) => text.replace('"version": 1', '"version": 2'), "Upgrade"],
  ["a merge in the lock", "pwa.lock.json", (text) => `<<<<<<< HEAD\n${text}`, "damaged"],
  ["a lock that names the user's file", "pwa.lock.json", (text) => text.replace(ICON, "pwa/../app.py"), "damaged"],
  ["a huge config", "pwa.config.json", (text) => text + " ".repeat(2 ** 20), "limit of 1 MB"],
  ["a missing entry file", "pwa.config.json", (text) => text.replace("app.py", "ap.py"), "no such file"],
  ["a misspelt key", "pwa.config.json", (text) => text.replace("layouts", "layout"), 'Did you mean "layouts"?'],
])("refuses %s", async (_, path, change, words) => {
  const dir = await setUpProject();
  edit(dir, path, change);
  expect((await untouched(dir, ["generate", "--force"], 1)).stderr).toContain(words);
});

test("--watch follows the config and the logo, outlives a mistake, and ends on Ctrl-C", async () => {
  const dir = await setUpProject();
  const child = cli(dir, ["generate", "--watch"]);
  onTestFinished(() => child.kill("SIGKILL"));
  let output = "";
  child.all.on("data", (chunk) => {
    output += chunk;
  });
  await expect.poll(() => output).toContain("Watching");
  configure(dir, (config) => Object.assign(config, { icons: { source: "art/logo.svg" } }));
  await expect.poll(() => output).toContain("does not exist");
  writeFiles(dir, { "art/logo.svg": svg("navy") });
  await expect.poll(() => read(dir, "pwa/public/icons/favicon.svg")).toContain("navy");
  writeFiles(dir, { "art/logo.svg": svg("olive") });
  await expect.poll(() => read(dir, "pwa/public/icons/favicon.svg")).toContain("olive");
  child.kill("SIGINT");
  expect((await child).exitCode).toBe(0);
});

test("when the entry file moves, the folder follows it and edited hooks are kept", async () => {
  const dir = await setUpProject();
  edit(dir, "pwa/hooks.py", (text) => `${text}# mine\n`);
  writeFiles(dir, { "web/app.py": read(dir, "app.py") });
  rmSync(join(dir, "app.py"));
  configure(dir, (config) => Object.assign(config.app, { entry: "web/app.py" }));
  const { stderr } = await succeed(dir, "generate");
  expect(stderr).toContain("Move your changes to web/pwa/hooks.py");
  expect(stderr).toContain('"./web/pwa/runtime/config.schema.json"');
  expect(readdirSync(join(dir, "pwa"))).toEqual(["hooks.py"]);
  await untouched(dir, ["generate", "--check"], 0);
});
