import type { Sharp } from "sharp";
import { type Artwork, visibility } from "./artwork.ts";
import { type Pixels, pipeline, type Size, scaleTo, toPixels } from "./pixels.ts";

export interface LaunchInput {
  artwork: Artwork;
  background: string;
  /** The opaque icon, shown as a tile when the logo alone would not do. */
  tile(size: number): Promise<Pixels>;
}

async function centrepiece({ artwork, background, tile }: LaunchInput, size: number): Promise<Pixels> {
  const blendsIn = artwork.field ? artwork.field === background : !artwork.opaque;
  if (blendsIn && visibility(artwork, background) >= 0.5) return scaleTo(artwork.image, size);
  const corners = `<svg width="${size}" height="${size}"><rect width="100%" height="100%" rx="22%"/></svg>`;
  return toPixels(pipeline(await tile(size)).composite([{ input: Buffer.from(corners), blend: "dest-in" }]));
}

type Painter = (screen: Size) => Promise<Buffer>;

async function painterAround(logo: Pixels, background: string): Promise<Painter> {
  const flat = (): Sharp => pipeline(logo).flatten({ background });
  const bytes = async (adaptiveFiltering: boolean): Promise<number> =>
    (await flat().png({ adaptiveFiltering }).toBuffer()).length;
  // Filtering a whole screen takes several times as long, which only a photograph repays.
  const adaptiveFiltering = (await bytes(true)) < (await bytes(false)) * 0.7;
  return ({ width, height }) => {
    const [left, top] = [(width - logo.width) >> 1, (height - logo.height) >> 1];
    const margins = { left, top, right: width - logo.width - left, bottom: height - logo.height - top };
    return flat()
      .extend({ ...margins, background })
      .png({ adaptiveFiltering })
      .toBuffer();
  };
}

/** Draws iOS launch images. The logo is prepared at just two sizes, and every screen reuses one of them. */
export function launchPainter(input: LaunchInput): Painter {
  const painters = new Map<number, Promise<Painter>>();
  return async (screen) => {
    const size = Math.min(screen.width, screen.height) > 1000 ? 420 : 280;
    const painter =
      painters.get(size) ?? centrepiece(input, size).then((logo) => painterAround(logo, input.background));
    painters.set(size, painter);
    return (await painter)(screen);
  };
}
