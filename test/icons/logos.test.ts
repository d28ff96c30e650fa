import { truncateSync } from "node:fs";
import { join } from "node:path";
import { crc32, gzipSync } from "node:zlib";
import sharp from "sharp";
import { expect, test } from "vitest";
import { UserError } from "../../src/errors.ts";
import { encodeText } from "../../src/files/encoding.ts";
import { MAX_LOGO_BYTES, readLogo } from "../../src/icons/logo-file.ts";
import { measureImage } from "../../src/icons/measure.ts";
import { tempProject } from "../support/project.ts";
import { bitmap, difference, ico, QUADRANTS, quadrantRects, quadrants, raster, render, svg } from "./images.ts";

const vector = svg(quadrantRects(100, 100)).toString();
const saved = (encoding, text = vector) =>
  encodeText({
    text: `<?xml version="1.0" encoding="${encoding}"?>\r\n<!-- café -->${text}`,
    encoding,
    bom: encoding !== "windows-1252",
  });
const cutShort = (bytes: Buffer) => bytes.subarray(0, Math.floor(bytes.length * 0.7));

function quadrantError(icon, top = 0.25) {
  const seen = [icon.at(0.25, top), icon.at(0.75, top), icon.at(0.25, 1 - top), icon.at(0.75, 1 - top)];
  return Math.max(...seen.map((colour, index) => difference(colour, [...QUADRANTS[index], 255])));
}

test.each([
  ["a PNG", () => quadrants().png().toBuffer()],
  ["a 16-bit PNG", () => quadrants().toColourspace("rgb16").png().toBuffer()],
  [
    "a 16-bit PNG with a profile",
    async () =>
      sharp(await quadrants().png().toBuffer())
        .withIccProfile("srgb")
        .toColourspace("rgb16")
        .png()
        .toBuffer(),
  ],
  ["a Display P3 PNG", () => quadrants().withIccProfile("p3").png().toBuffer()],
  ["a WebP", () => quadrants().webp().toBuffer()],
  ["an AVIF", () => quadrants().avif({ effort: 0 }).toBuffer()],
  ["a GIF", () => quadrants().gif().toBuffer()],
  ["a TIFF", () => quadrants().tiff({ compression: "lzw" }).toBuffer()],
  [
    "a JPEG stored sideways",
    async () =>
      sharp(await quadrants().rotate(270).png().toBuffer())
        .withMetadata({ orientation: 6 })
        .jpeg()
        .toBuffer(),
  ],
  [
    "an ICO, largest image in the middle",
    async () => ico([await raster("", 16), await quadrants().png().toBuffer(), bitmap(8)]),
  ],
  ["a UTF-16LE SVG", () => saved("utf-16le")],
  ["a UTF-16BE SVG", () => saved("utf-16be")],
  ["a Windows-1252 SVG", () => saved("windows-1252")],
  ["an SVG with a namespace prefix", () => Buffer.from(vector.replace(/<(\/?)/g, "<$1s:").replace("xmlns", "xmlns:s"))],
  ["an SVG measured in millimetres", () => svg(quadrantRects(96, 96), 'width="25.4mm" height="25.4mm"')],
  ["an SVG with a vast viewBox", () => svg(quadrantRects(1e5, 1e5), 'viewBox="0 0 1e5 1e5"')],
  ["an SVG with no size", () => svg(`<g transform="translate(20 5)">${quadrantRects(90, 90)}</g>`, "")],
  [
    "an SVG with entities",
    () =>
      Buffer.from(`<!DOCTYPE svg [\n<!ENTITY red "rgb(220,30,30)">\n]>${vector.replace("rgb(220,30,30)", "&red;")}`),
  ],
])("%s gives the same upright picture, with no warning", async (_, make) => {
  const icons = await render(await make());
  expect(quadrantError(await icons.picture("icon-512.png"))).toBeLessThanOrEqual(6);
  expect(icons.said).toBe("");
});

test.each([4, 8, 24, 32] as const)(
  "an ICO holding a %i-bit bitmap keeps its colours and transparency",
  async (depth) => {
    const icon = await (await render(ico([bitmap(depth)]))).picture("icon-512.png");
    expect(quadrantError(icon)).toBeLessThanOrEqual(2);
    expect(icon.at(0.25, 0.999)[3]).toBeLessThan(64);
  },
);

test("a greyscale logo is read", async () => {
  const grey = await sharp(await raster('<circle cx="50" cy="50" r="40" fill="#444"/>'))
    .toColourspace("b-w")
    .png()
    .toBuffer();
  expect((await (await render(grey)).picture("icon-192.png")).at(0.5, 0.5)).toEqual([68, 68, 68, 255]);
});

test("an SVG with a 16 px viewBox is sharp at 512 px", async () => {
  const icon = await (await render(svg(quadrantRects(16, 16), 'viewBox="0 0 16 16"'))).picture("icon-512.png");
  expect(difference(icon.at(254 / 512, 0.25), QUADRANTS[0])).toBeLessThanOrEqual(3);
  expect(difference(icon.at(257 / 512, 0.25), QUADRANTS[1])).toBeLessThanOrEqual(3);
});

test.each([
  ["PNG", () => quadrants(1200, 300).png().toBuffer()],
  ["SVG with no viewBox", () => svg(quadrantRects(120, 30), 'width="120" height="30"')],
])("a wide %s is centred, not stretched or cropped", async (_, make) => {
  const icon = await (await render(await make())).picture("icon-512.png");
  expect(quadrantError(icon, 0.38)).toBeLessThanOrEqual(3);
  expect(
    [icon.at(0, 0.37), icon.at(0, 0.38), icon.at(0.999, 0.62), icon.at(0.999, 0.63)].map((pixel) => pixel[3]),
  ).toEqual([0, 255, 255, 0]);
});

test("a CMYK logo becomes sRGB, with a warning", async () => {
  const icons = await render(await quadrants().withIccProfile("cmyk").toColourspace("cmyk").jpeg().toBuffer());
  const icon = await icons.picture("icon-512.png");
  expect(difference(icon.at(0.25, 0.25), QUADRANTS[0])).toBeLessThan(40);
  expect(icons.said).toMatch(/CMYK.*colours may shift/);
});

test("a tiny logo is used, with a warning that names the size wanted", async () => {
  const icons = await render(await quadrants(32).png().toBuffer());
  expect(quadrantError(await icons.picture("icon-512.png"))).toBeLessThanOrEqual(3);
  expect(icons.said).toMatch(/only 32 x 32 px.*512 x 512/);
});

async function claimingSize(side: number) {
  const png = await quadrants(8).png().toBuffer();
  png.writeUInt32BE(side, 16);
  png.writeUInt32BE(side, 20);
  png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
  return png;
}

test.each([
  ["a PNG cut short", async () => cutShort(await quadrants().png().toBuffer()), /cut short/],
  ["a JPEG cut short", async () => cutShort(await quadrants().jpeg().toBuffer()), /cut short/],
  ["an SVG cut short", () => cutShort(Buffer.from(vector)), /ends before <\/svg>/],
  ["an ICO cut short", () => cutShort(ico([bitmap(32)])), /ends early/],
  ["an ICO with only a directory", () => ico([bitmap(32)]).subarray(0, 22), /ends early/],
  ["a web page", () => Buffer.from("<!doctype html><title>Not found</title>"), /web page/],
  ["a web page that holds an SVG", () => Buffer.from(`<html><body>${vector}`), /web page/],
  ["a compressed SVG", () => gzipSync(vector), /uncompressed SVG/],
  ["a Git LFS pointer", () => Buffer.from("version https://git-lfs.github.com/spec/v1\n"), /Git LFS/],
  ["a PDF", () => Buffer.from("%PDF-1.7\n"), /PDF/],
  ["plain text", () => Buffer.from("hello"), /is not a PNG/],
  ["a blank image", () => raster(""), /blank/],
  ["an image over the pixel limit", () => claimingSize(10_001), /10001 x 10001 px, over the limit of 100 megapixels/],
  [
    "an SVG whose entities swell",
    () => Buffer.from(`<!DOCTYPE svg [<!ENTITY a "${"x".repeat(9000)}">]>${svg("&a;".repeat(9000))}`),
    /over 5 MB, the limit/,
  ],
])("%s is refused, with the cause", async (_, make, cause) => {
  const error = await render(await make()).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toMatch(cause);
  expect(error.where).toBe("logo");
});

test("a logo file that is missing, empty, a folder or over the byte limit is refused", () => {
  const dir = tempProject({ empty: "", "folder/file": "", huge: "", fine: "bytes" });
  truncateSync(join(dir, "huge"), MAX_LOGO_BYTES + 1);
  const read = (name: string) => () => readLogo(join(dir, name), name);
  expect(read("missing")).toThrow("does not exist");
  expect(read("empty")).toThrow("is empty");
  expect(read("folder")).toThrow("is not a file");
  expect(read("huge")).toThrow("over the limit of 50 MB");
  expect(read("fine")()).toEqual({ label: "fine", bytes: Buffer.from("bytes") });
});

test("images are measured upright, and typed by content", async () => {
  const sideways = await quadrants(40, 20).withMetadata({ orientation: 6 }).jpeg().toBuffer();
  expect(await measureImage(sideways)).toEqual({ width: 20, height: 40, type: "image/jpeg" });
  expect(await measureImage(ico([bitmap(8)]))).toEqual({ width: 64, height: 64, type: "image/x-icon" });
  expect(await measureImage(saved("utf-16le"))).toEqual({ width: 100, height: 100, type: "image/svg+xml" });
  await expect(measureImage(Buffer.from("hello"))).rejects.toThrow();
});
