import fc from "fast-check";
import { expect, test } from "vitest";
import { manifestFile } from "../../src/assets/manifest.ts";
import { formatConfig } from "../../src/config/edit.ts";
import { parseConfig } from "../../src/config/load.ts";
import { readLock } from "../../src/config/lock.ts";
import { iconList } from "../../src/icons/list.ts";
import { png } from "../cli/apps.ts";
import { tempProject } from "../support/project.ts";

async function manifestFor(members, root = "/nowhere") {
  const app = { framework: "flask", entry: "app.py", base: "/shop/", static: [{ dir: "static", url: "/static" }] };
  const { config } = parseConfig(Buffer.from(formatConfig({ version: 1, app, manifest: { name: "A", ...members } })));
  const icons = iconList({ vector: false, splash: false });
  const { files, warnings } = await manifestFile({ root, config, icons, lock: readLock(root).lock });
  return { manifest: JSON.parse(files[0].content), warnings: warnings.map(({ message }) => message) };
}

test("puts paths under the base, but never the id", async () => {
  const { manifest } = await manifestFor({
    id: "/old",
    start_url: "/home",
    shortcuts: [{ name: "New", url: "/shop/new", icons: [{ src: "/pwa/icons/icon-96.png" }] }],
    share_target: { action: "/share", params: { text: "q" } },
  });
  expect(manifest).toMatchObject({
    id: "/old",
    scope: "/shop/",
    start_url: "/shop/home",
    shortcuts: [{ url: "/shop/new", icons: [{ src: "/shop/pwa/icons/icon-96.png", sizes: "96x96" }] }],
    share_target: { action: "/shop/share" },
  });
});

test.each([
  [{ scope: "/app/", start_url: "/home" }, "manifest.start_url"],
  [{ shortcuts: [{ name: "Up", url: "../up" }] }, "manifest.shortcuts[0].url"],
])("refuses %j, which is out of scope", async (members, key) => {
  await expect(manifestFor(members)).rejects.toThrow(key);
});

test("measures images, and warns of a wrong size or a missing file", async () => {
  const root = tempProject({ "static/a b.png": await png(640, 400), "static/bad.png": "text" });
  const screenshots = [
    { src: "static/a%20b.png?v=2" },
    { src: "/static/a b.png", sizes: "1x1" },
    { src: "/static/no.png" },
  ];
  const { manifest, warnings } = await manifestFor({ screenshots }, root);
  expect(manifest.screenshots[0]).toMatchObject({ sizes: "640x400", type: "image/png" });
  expect(warnings).toEqual([
    expect.stringContaining("the image is 640x400"),
    expect.stringContaining("not an image in a static"),
  ]);
  expect((await manifestFor({ screenshots: [{ src: "/static/bad.png" }] }, root)).warnings).toHaveLength(1);
});

test("any name round-trips", async () => {
  const names = fc.string({ unit: "binary" }).filter((name) => name.trim() !== "");
  const property = fc.asyncProperty(names, async (name) => {
    expect((await manifestFor({ name })).manifest.name).toBe(name);
  });
  await fc.assert(property, { seed: 1 });
});
