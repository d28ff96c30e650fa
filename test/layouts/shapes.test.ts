import { join } from "node:path";
import { expect, test } from "vitest";
import { indexFiles } from "../../src/files/list.ts";
import { findLayouts } from "../../src/layouts/index.ts";
import { launchChromium } from "../support/chromium.ts";
import { snapshot } from "../support/project.ts";
import { Site } from "../wiring/support.ts";
import { engines, parseInBrowser } from "./render.ts";
import { ejs } from "./shapes/ejs.ts";
import { jinja } from "./shapes/jinja.ts";
import { others } from "./shapes/others.ts";

/** Files in, and the layouts that should be found out. Each of `pages` is then rendered with `on` true and false. */
const shapes = { ...jinja, ...ejs, ...others };

const ONCE = {
  manifest: ({ rel }) => rel === "manifest",
  script: ({ src }) => src === "/pwa/register.js",
  viewport: ({ name }) => name === "viewport",
  color: ({ name }) => name === "theme-color",
  icon: ({ rel }) => /(^| )icon$/.test(rel),
  touch: ({ rel }) => rel === "apple-touch-icon",
};

const tab = await (await launchChromium()).newPage();

test.each(Object.entries(shapes))("%s", async (_, { engine, files, layouts, pages, views }) => {
  const site = new Site(files, layouts);
  const flask = site.app.framework === "flask";
  const app = { ...site.app, static: [flask ? { dir: "static", url: "/static" } : { dir: "public", url: "/" }] };
  const folder = join(site.dir, views ?? (flask ? "templates" : "views"));
  const render = () =>
    Promise.all(
      pages.flatMap((page) =>
        [true, false].map(async (on) => parseInBrowser(tab, await engines[engine](folder, page, { on }))),
      ),
    );
  const before = { files: snapshot(site.dir), pages: await render(), found: findLayouts(indexFiles(site.dir), app) };
  expect(before.found.layouts).toEqual(layouts);

  expect(await site.wire()).toMatchObject({ manual: [], warnings: [] });
  for (const [index, { tags, ...rest }] of (await render()).entries()) {
    const counts = Object.fromEntries(Object.entries(ONCE).map(([name, is]) => [name, tags.filter(is).length]));
    expect(counts).toEqual({ manifest: 1, script: 1, viewport: 1, color: 1, icon: 1, touch: 1 });
    const manifest = tags.findIndex(ONCE.manifest);
    expect(tags[manifest].inHead).toBe(true);
    expect(tags.findIndex(({ charset, inHead }) => charset && inHead)).toBeLessThan(manifest);
    expect(before.pages[index]).toMatchObject(rest);
  }
  expect((await site.plan()).edits).toEqual([]);
  expect(findLayouts(indexFiles(site.dir), app)).toEqual(before.found);

  expect((await site.remove()).warnings).toEqual([]);
  expect(snapshot(site.dir)).toEqual(before.files);
});
