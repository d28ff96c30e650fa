import { type Problem, UserError } from "../errors.ts";
import { type Artwork, findArtwork, visibility } from "./artwork.ts";
import { WHITE } from "./colour.ts";
import { type Decoded, decodeLogo } from "./decode.ts";
import { encodeIco } from "./ico.ts";
import { launchPainter } from "./launch.ts";
import { type IconSpec, iconList, isVector } from "./list.ts";
import type { Logo } from "./logo-file.ts";
import { monochrome } from "./monochrome.ts";
import { chooseBackdrop, fillSquare, maskableIcon, touchIcon } from "./opaque.ts";
import { centreOn, encodePng, type Pixels, scaleTo } from "./pixels.ts";
import { placeholder } from "./placeholder.ts";
import { dataUrl, previewSheet } from "./preview.ts";
import { sharp } from "./sharp.ts";

const LARGEST = 512;
/** Every visitor fetches the favicon, so a heavier SVG is swapped for a small picture of itself. */
const MAX_FAVICON_BYTES = 100_000;
const LAUNCH_IMAGES_AT_ONCE = 4;

/** Colours are #rrggbb. */
export interface RenderInput {
  /** Without one, a placeholder is drawn. It is a vector, so the set includes favicon.svg. */
  logo?: Logo | undefined;
  /** Artwork that fills its square, for the maskable and touch icons. */
  maskable?: Logo | undefined;
  name: string;
  themeColor?: string | undefined;
  /** Behind the logo on the opaque icons. Leave it out to have one chosen that the logo shows against. */
  background?: string | undefined;
  splashBackground?: string | undefined;
  splash: boolean;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface Rendered {
  files: { file: string; content: Buffer }[];
  /** A PNG. */
  preview: Buffer;
  warnings: Problem[];
}

interface Sources {
  logo: Decoded;
  fullBleed: Pixels | undefined;
  artwork: Artwork;
  backdrop: string;
  warnings: Problem[];
}

async function readSources(input: RenderInput, file: Logo, maskable: Logo | undefined): Promise<Sources> {
  const logo = await decodeLogo(file);
  const fullBleed = maskable && (await decodeLogo(maskable));
  const artwork = findArtwork(await scaleTo(logo.pixels, LARGEST), input.background);
  if (!artwork) {
    const remedy = logo.warnings.at(-1)?.remedy ?? "Check that the export included the artwork.";
    throw new UserError("The logo is blank: every pixel is transparent.", { where: file.label, remedy });
  }
  const backdrop = input.background ?? chooseBackdrop(artwork, input.themeColor);
  const warnings = [...logo.warnings, ...(fullBleed?.warnings ?? [])];
  if (!fullBleed && !artwork.opaque && visibility(artwork, backdrop) < 0.1) {
    const message = `The logo's outline can hardly be seen on the icon background, ${backdrop}.`;
    warnings.push({ message, where: file.label, remedy: "Change icons.background, or remove it to have one chosen." });
  }
  if (fullBleed && fullBleed.pixels.width !== fullBleed.pixels.height) {
    const message = "The maskable artwork is not square, so its sides were cropped.";
    warnings.push({ message, where: maskable.label, remedy: "Use a square image." });
  }
  return { logo, fullBleed: fullBleed?.pixels, artwork, backdrop, warnings };
}

function painter(sources: Sources, splashBackground: string): (icon: IconSpec) => Promise<Buffer> {
  const { logo, fullBleed, artwork, backdrop } = sources;
  const square = async (image: Pixels, size: number): Promise<Buffer> =>
    encodePng(centreOn(await scaleTo(image, size), size));
  const opaque = (draw: typeof touchIcon, size: number): Promise<Pixels> =>
    fullBleed ? fillSquare(fullBleed, size, backdrop) : draw(logo.pixels, artwork, size, backdrop);
  const stencil = monochrome(artwork);
  const launch = launchPainter({ artwork, background: splashBackground, tile: (size) => opaque(touchIcon, size) });

  return async (icon) => {
    switch (icon.kind) {
      case "any":
        return square(artwork.image, icon.size);
      case "monochrome":
        return square(stencil, icon.size);
      case "maskable":
        return encodePng(await opaque(maskableIcon, icon.size));
      case "touch":
        return encodePng(await opaque(touchIcon, icon.size));
      case "launch":
        return launch(icon);
      case "ico":
        return encodeIco(
          await Promise.all(icon.sizes.map(async (size) => ({ size, png: await square(artwork.image, size) }))),
        );
      case "svg": {
        if (logo.svg && logo.svg.length <= MAX_FAVICON_BYTES) return logo.svg;
        const image = `<image width="96" height="96" href="${dataUrl(await square(artwork.image, 96))}"/>`;
        return Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 96 96">${image}</svg>\n`);
      }
    }
  };
}

/** Draws the whole set in memory, in the order of `iconList`. The same input gives the same bytes. */
export async function renderIcons(input: RenderInput): Promise<Rendered> {
  // No operation repeats, so the cache would only hold memory.
  sharp.cache(false);
  const files = input.logo ? { logo: input.logo, maskable: undefined } : placeholder(input.name, input.themeColor);
  const sources = await readSources(input, files.logo, input.maskable ?? files.maskable);
  const paint = painter(sources, input.splashBackground ?? WHITE);
  const list = iconList({ vector: isVector(files.logo.bytes), splash: input.splash });

  const started = new Map<IconSpec, Promise<Buffer>>();
  let done = 0;
  const draw = (icon: IconSpec): Promise<Buffer> => {
    const drawing = started.get(icon) ?? paint(icon).finally(() => input.onProgress?.(++done, list.length));
    started.set(icon, drawing);
    return drawing;
  };
  const sample = (kind: IconSpec["kind"], size: number): Promise<Buffer> =>
    draw(list.find((icon) => icon.kind === kind && "size" in icon && icon.size === size) as IconSpec);
  const drawPreview = async (): Promise<Buffer> => {
    const samples = [
      sample("any", 192),
      sample("maskable", 192),
      sample("touch", 180),
      sample("monochrome", 96),
    ] as const;
    const [any, maskable, touch, stencil] = await Promise.all(samples);
    return previewSheet({ any, maskable, touch, monochrome: stencil });
  };

  const [preview] = await Promise.all([drawPreview(), ...list.filter((icon) => icon.kind !== "launch").map(draw)]);
  // Each launch image holds a screenful of pixels while it is compressed.
  const queue = list.values();
  const drain = async (): Promise<void> => {
    for (const icon of queue) await draw(icon);
  };
  await Promise.all(Array.from({ length: LAUNCH_IMAGES_AT_ONCE }, drain));
  const drawn = await Promise.all(list.map(async (icon) => ({ file: icon.file, content: await draw(icon) })));
  return { files: drawn, preview, warnings: sources.warnings };
}
