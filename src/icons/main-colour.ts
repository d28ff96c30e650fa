import { colourAt, type Rgb, toHex } from "./colour.ts";
import { decodeLogo } from "./decode.ts";
import type { Logo } from "./logo-file.ts";
import { scaleTo } from "./pixels.ts";

const SAMPLE_SIZE = 48;
/** The least gap between a colour's channels for it not to be a grey. */
const MIN_CHROMA = 40;
/** The least share of the drawing that a colour must cover to be more than a detail. */
const MIN_SHARE = 0.05;

/** The colour that covers most of a logo, greys aside. Undefined if it has none. */
export async function mainColour(logo: Logo): Promise<string | undefined> {
  const { data } = await scaleTo((await decodeLogo(logo)).pixels, SAMPLE_SIZE);
  const drawn: Rgb[] = [];
  for (let at = 0; at < data.length; at += 4) if ((data[at + 3] ?? 0) > 127) drawn.push(colourAt(data, at));
  const groups = new Map<string, Rgb[]>();
  for (const colour of drawn.filter((each) => Math.max(...each) - Math.min(...each) >= MIN_CHROMA)) {
    const key = colour.map((channel) => channel >> 6).join();
    groups.set(key, [...(groups.get(key) ?? []), colour]);
  }
  const [largest] = [...groups.values()].sort((a, b) => b.length - a.length);
  if (!largest || largest.length < drawn.length * MIN_SHARE) return undefined;
  // The median is the flat colour itself, where a mean would be tinted by its edges.
  return largest.map(toHex).sort()[largest.length >> 1];
}
