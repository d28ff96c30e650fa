import type { Sharp } from "sharp";
import { sharp } from "./sharp.ts";

/** sRGB, four bytes a pixel, alpha not premultiplied. */
export interface Pixels {
  data: Buffer;
  width: number;
  height: number;
}

export interface Size {
  width: number;
  height: number;
}

export const pipeline = ({ data, width, height }: Pixels): Sharp =>
  sharp(data, { raw: { width, height, channels: 4 } });

export async function toPixels(image: Sharp): Promise<Pixels> {
  const { data, info } = await image.toColourspace("srgb").ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height };
}

// Lanczos, the default, rings round hard edges: halos on a logo, and more colours to store.
export const KERNEL = "mitchell";

/** Scales the longer side to `size`. */
export async function scaleTo(image: Pixels, size: number): Promise<Pixels> {
  if (Math.max(image.width, image.height) === size) return image;
  return toPixels(pipeline(image).resize(size, size, { fit: "inside", kernel: KERNEL }));
}

/** Centres an image on a square of `fill`, a CSS hex colour, or else on a transparent one. */
export function centreOn(image: Pixels, size: number, fill?: string): Pixels {
  if (image.width === size && image.height === size) return image;
  const data = Buffer.alloc(size * size * 4, fill ? `${fill.slice(1)}ff` : "00", "hex");
  const [left, top] = [(size - image.width) >> 1, (size - image.height) >> 1];
  for (let y = 0; y < image.height; y++) {
    image.data.copy(data, ((top + y) * size + left) * 4, y * image.width * 4, (y + 1) * image.width * 4);
  }
  return { data, width: size, height: size };
}

function isOpaque({ data }: Pixels): boolean {
  for (let at = 3; at < data.length; at += 4) if (data[at] !== 255) return false;
  return true;
}

/** Lossless, since a palette bands gradients and shifts flat colours. */
export const encodePng = (image: Pixels): Promise<Buffer> =>
  (isOpaque(image) ? pipeline(image).removeAlpha() : pipeline(image)).png({ adaptiveFiltering: true }).toBuffer();
