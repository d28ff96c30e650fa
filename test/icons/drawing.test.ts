import sharp from "sharp";
import { expect, test } from "vitest";
import { icoImages } from "../../src/icons/ico.ts";
import { iconList, iconTags, manifestIcons } from "../../src/icons/list.ts";
import { measureImage } from "../../src/icons/measure.ts";
import { initials } from "../../src/icons/placeholder.ts";
import { difference, picture, quadrants, raster, render, svg } from "./images.ts";

const disc = (fill: string, radius = 50) => `<circle cx="50" cy="50" r="${radius}" fill="${fill}"/>`;
const ground = (fill: string) => `<rect width="100" height="100" fill="${fill}"/>`;
const MARK = '<rect x="40" y="40" width="20" height="20" fill="#fff"/>';
const GRADIENT =
  '<linearGradient id="g" x2="1" y2="1"><stop stop-color="#14b"/><stop offset="1" stop-color="#a2c"/></linearGradient>';
const OPAQUE = ["maskable-192.png", "maskable-512.png", "apple-touch-icon.png"];

test("files, tags and manifest entries agree, and a second drawing gives the same bytes", async () => {
  const logo = svg(GRADIENT + disc("url(#g)"));
  const icons = await render(logo);
  const list = iconList({ vector: true, splash: false });
  expect(icons.files.map(({ file }) => file)).toEqual(list.map(({ file }) => file));
  for (const { src, sizes, type } of manifestIcons(list, "/shop/pwa/icons/")) {
    const real = await measureImage(icons.file(src.replace("/shop/pwa/icons/", "")));
    expect([`${real.width}x${real.height}`, real.type]).toEqual([sizes, type]);
  }
  expect(iconTags(list, "/i").map(({ attributes }) => attributes.href)).toEqual([
    "/i/apple-touch-icon.png",
    "/i/favicon.ico",
    "/i/favicon.svg",
  ]);
  expect(icoImages(icons.file("favicon.ico")).map(({ width }) => width)).toEqual([32, 16]);
  const again = await render(logo);
  expect([again.files, again.preview]).toEqual([icons.files, icons.preview]);
});

test.each([
  ["round", disc("#06c")],
  ["square", ground("#06c") + MARK.replace("#fff", "#000").replace('x="40" y="40" width="20"', 'width="100"')],
  ["small and off-centre", '<path d="M5 5h40L5 30z" fill="#06c"/>'],
  ["on a plain colour", ground("#fc0") + disc("#06c", 30)],
])("a logo that is %s fills the safe circle and stays inside it", async (_, body) => {
  const icons = await render(await raster(body));
  for (const name of OPAQUE) expect((await icons.picture(name)).opaque()).toBe(true);
  for (const name of OPAQUE.slice(0, 2)) {
    const reach = (await icons.picture(name)).reach();
    expect(reach).toBeLessThanOrEqual(0.4);
    expect(reach).toBeGreaterThan(0.36);
  }
});

test.each([
  ["white behind a coloured logo", disc("#06c"), { themeColor: "#123456" }, [255, 255, 255]],
  ["the theme colour behind a white logo", disc("#fff"), { themeColor: "#123456" }, [0x12, 0x34, 0x56]],
  ["dark behind a white logo with a white theme", disc("#fff"), { themeColor: "#ffffff" }, [0x1f, 0x29, 0x37]],
  ["the logo's own plain colour", ground("#fc0") + disc("#06c", 30), {}, [255, 204, 0]],
  ["the configured colour", disc("#06c"), { background: "#ffeedd" }, [255, 238, 221]],
])("opaque icons have %s", async (_, body, options, expected) => {
  const icons = await render(await raster(body), options);
  for (const name of OPAQUE) {
    const icon = await icons.picture(name);
    expect(icon.at(0, 0)).toEqual([...expected, 255]);
    expect(difference(icon.at(0.5, 0.5), expected)).toBeGreaterThan(100);
  }
  expect(icons.said).toBe("");
});

test("the touch icon keeps an opaque logo's own margin, and adds one if it has none", async () => {
  const reach = async (radius: number) =>
    (await (await render(await raster(ground("#fc0") + disc("#06c", radius)))).picture("apple-touch-icon.png")).reach();
  expect(await reach(30)).toBeCloseTo(0.3, 1);
  expect(await reach(50)).toBeCloseTo(0.38, 1);
});

test("a configured background that hides the logo warns", async () => {
  expect((await render(await raster(disc("#fff")), { background: "#ffffff" })).said).toMatch(/hardly be seen/);
});

test("full-bleed artwork is used edge to edge for the maskable and touch icons only", async () => {
  const maskable = { label: "full", bytes: await quadrants(600, 512).png().toBuffer() };
  const icons = await render(await raster(disc("#06c")), { maskable });
  for (const name of OPAQUE) expect((await icons.picture(name)).at(0, 0)).toEqual([220, 30, 30, 255]);
  expect((await icons.picture("icon-192.png")).at(0.5, 0.5)).toEqual([0, 102, 204, 255]);
  expect(icons.said).toMatch(/not square/);
});

test.each([
  ["a shape loses the mark on it", disc("#06c") + MARK, [0, 255, 0]],
  [
    "a shape of two colours stays whole",
    `${disc("#006")}<path d="M50 0a50 50 0 0 1 0 100" fill="#fc0"/>`,
    [0, 255, 255],
  ],
  ["a plain ground is dropped", ground("#06c") + MARK, [0, 0, 255]],
  ["a shaded ground is dropped", GRADIENT + ground("url(#g)") + MARK, [0, 0, 255]],
])("monochrome: %s", async (_, body, alphas) => {
  const icon = await (await render(await raster(body))).picture("monochrome-512.png");
  expect([icon.at(0.02, 0.02), icon.at(0.2, 0.5), icon.at(0.55, 0.5)].map((pixel) => pixel[3])).toEqual(alphas);
});

const SPECTRUM = Buffer.alloc(512 * 512 * 3).map(
  (_, at) => [(at / 6) % 256, at / 3072, 128 + 127 * Math.sin(at / 3 / 9000 + ((at / 3) % 512) / 20)][at % 3],
);

test.each([
  ["flat colours", () => raster(disc("#06c") + MARK)],
  ["a gradient", () => raster(GRADIENT + disc("url(#g)"))],
  [
    "thousands of colours",
    () =>
      sharp(SPECTRUM, { raw: { width: 512, height: 512, channels: 3 } })
        .png()
        .toBuffer(),
  ],
])("a logo of %s is stored with no visible loss", async (_, make) => {
  const logo = await make();
  const stored = (await render(logo)).file("icon-512.png");
  const onGrey = (png: Buffer) => sharp(png).flatten({ background: "#888" }).raw().toBuffer();
  const [before, after] = [await onGrey(logo), await onGrey(stored)];
  const meanSquare = before.reduce((sum, value, at) => sum + (value - after[at]) ** 2, 0) / before.length;
  expect(10 * Math.log10(255 ** 2 / meanSquare)).toBeGreaterThan(42);
});

test("each launch image fits the screen that its tag names, and shows even a white logo", async () => {
  const progress: number[][] = [];
  const onProgress = (...step: number[]) => progress.push(step);
  const icons = await render(await raster(disc("#fff")), { splash: true, splashBackground: "#fafbfc", onProgress });
  expect(progress).toEqual(icons.files.map((_, index) => [index + 1, icons.files.length]));
  const tags = iconTags(iconList({ vector: false, splash: true }), "").filter(({ attributes }) => attributes.media);
  expect(new Set(tags.map(({ attributes }) => attributes.href)).size).toBe(40);
  for (const { attributes } of tags) {
    const [short, long, scale] = String(attributes.media).match(/\d+/g).map(Number);
    const { width, height } = await measureImage(icons.file(String(attributes.href).slice(1)));
    expect(String(attributes.media).includes("portrait") ? [width, height] : [height, width]).toEqual([
      short * scale,
      long * scale,
    ]);
  }
  const launch = await icons.picture("launch-1179x2556.png");
  expect([launch.at(0, 0), launch.at(0.999, 0.999), launch.at(0.5, 0.5), launch.at(0.34, 0.5)]).toEqual([
    [250, 251, 252, 255],
    [250, 251, 252, 255],
    [255, 255, 255, 255],
    [0x1f, 0x29, 0x37, 255],
  ]);
});

test("the preview shows the icon cropped, on light and on dark", async () => {
  const sheet = await picture((await render(await raster(ground("#06c") + MARK))).preview);
  const at = (x: number, y: number) => sheet.at(x / sheet.width, y / sheet.height).slice(0, 3);
  const [circleCorner, circleEdge] = [
    [168, 32],
    [163, 80],
  ];
  expect([at(...circleCorner), at(168, 208), at(...circleEdge)]).toEqual([
    [0xec, 0xee, 0xf1],
    [0x16, 0x18, 0x1d],
    [0, 102, 204],
  ]);
});

test.each([
  ["Tasks", "T"],
  ["quick-notes app", "QN"],
  ["The Lord of Lists", "LL"],
  ["TaskBoard", "TB"],
  ["Éclair 9", "E9"],
  ["Tom & Jerry's </title>", "TJ"],
  ["日本語", ""],
  ["", ""],
])("the placeholder for %j has the initials %j", (name, expected) => {
  expect(initials(name)).toBe(expected);
});

test.each(["W M", "日本語"])("the placeholder for %j is a mark on the theme colour, with no font", async (name) => {
  const icons = await render(undefined, { name, themeColor: "#0d6efd" });
  const maskable = await icons.picture("maskable-512.png");
  expect(maskable.at(0, 0)).toEqual([13, 110, 253, 255]);
  expect(maskable.reach()).toBeGreaterThan(0.2);
  expect(maskable.reach()).toBeLessThanOrEqual(0.4);
  expect(icons.file("favicon.svg").toString()).not.toMatch(/<text|font/);
  expect(icons.said).toBe("");
});
