import { existsSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { beforeAll, expect, test } from "vitest";
import { cli, snapshot, writeFiles } from "../support/project.ts";
import { succeed } from "../support/site.ts";
import { type Shop, startShop } from "./shop.ts";
import { png } from "./site.ts";

let shop: Shop;
beforeAll(async () => {
  shop = await startShop();
});

test("--dry-run shows the config's diff and writes nothing", async () => {
  shop.writeConfig(JSON.stringify(JSON.parse(shop.config()), null, 2));
  const before = snapshot(shop.dir);
  const { all, exitCode } = await shop.doctor("--screenshots", "--dry-run");
  expect(all).toMatch(/create {2}pwa\/public\/screenshots\/narrow.png/);
  expect(all).toContain('+    "screenshots": [\n+      {\n+        "src": "/pwa/screenshots/narrow.png",');
  expect(exitCode).toBe(0);
  expect(snapshot(shop.dir)).toEqual(before);
});

test("both pictures are served and listed after the owner's own, once, and remove takes them away", async () => {
  const own =
    '"screenshots": [\n      // from the designer\n      { "src": "/mine.png" } // keep first\n    ],\n    "name"';
  writeFiles(shop.dir, { "public/mine.png": await png(400) });
  shop.writeConfig(shop.config().replace('"name"', own));
  expect((await shop.doctor("--screenshots")).exitCode).toBe(0);
  const config = shop.config();
  expect(config).toContain('// from the designer\n      { "src": "/mine.png" }, // keep first\n');

  await shop.restart();
  const [mine, ...ours] = (await (await fetch(`${shop.url}/manifest.json`)).json()).screenshots;
  expect(mine.src).toBe("/mine.png");
  const seen = ours.map(async ({ src, sizes, form_factor }) => {
    const picture = sharp(await (await fetch(shop.url + src)).arrayBuffer());
    const { width, height } = await picture.metadata();
    const { r, b } = (await picture.stats()).dominant;
    return [form_factor, sizes, `${width}x${height}`, r > b ? "phone layout" : "desktop layout"];
  });
  expect(await Promise.all(seen)).toEqual([
    ["narrow", "780x1688", "780x1688", "phone layout"],
    ["wide", "1280x720", "1280x720", "desktop layout"],
  ]);
  expect(await (await fetch(`${shop.url}/sw.js`)).text()).not.toContain("screenshots/");

  // A password in the URL is a sign-in too.
  const again = await cli(shop.dir, ["doctor", shop.url.replace("//", "//ada:hunter2@"), "--screenshots", "--yes"]);
  expect(again).toMatchObject({ exitCode: 0, all: expect.stringContaining("as a signed-in person sees it") });
  expect(again.all).not.toContain("hunter2");
  expect(shop.config()).toBe(config);
  await succeed(shop.dir, ["generate", "--check"]);
  await succeed(shop.dir, ["remove", "--yes"]);
  expect(existsSync(join(shop.dir, "pwa"))).toBe(false);
});
