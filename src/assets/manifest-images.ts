import type { Lock } from "../config/lock.ts";
import { CONFIG_FILE } from "../config/paths.ts";
import type { Config } from "../config/types.ts";
import { isFullUrl } from "../config/urls.ts";
import type { Problem } from "../errors.ts";
import { readProjectFile } from "../files/disk.ts";
import { contentHash } from "../files/hash.ts";
import { staticFile } from "./static-file.ts";

export type ManifestImage = NonNullable<Config["manifest"]["icons"]>[number];
type Measurement = Lock["images"][string];
type Description = Pick<ManifestImage, "sizes" | "type">;

/** Fills in the sizes and types of the manifest's images, measuring each picture only once. */
export class ImageMeasurer {
  readonly measured: Lock["images"] = {};
  readonly warnings: Problem[] = [];
  readonly #root: string;
  readonly #app: Config["app"];
  readonly #earlier: Lock["images"];
  readonly #generated: ManifestImage[];

  constructor(root: string, app: Config["app"], earlier: Lock["images"], generated: ManifestImage[]) {
    this.#root = root;
    this.#app = app;
    this.#earlier = earlier;
    this.#generated = generated;
  }

  async complete(image: ManifestImage, key: string): Promise<ManifestImage> {
    const real = this.#generated.find(({ src }) => src === image.src) ?? (await this.#describe(image.src, key));
    if (!real) {
      if (image.sizes) return image;
      const place = isFullUrl(image.src) ? "on another site" : "not an image in a static folder";
      this.#warn(`${key} (${image.src}) is ${place}, so its size is unknown.`, 'Check the URL, or give its "sizes".');
      return image;
    }
    const stated = image.sizes?.toLowerCase().split(" ");
    if (stated && real.sizes !== "any" && !stated.includes(real.sizes ?? "")) {
      this.#warn(
        `${key}.sizes is "${image.sizes}", but the image is ${real.sizes}.`,
        "Leave it out to have it measured.",
      );
    }
    return { ...image, sizes: image.sizes ?? real.sizes, type: image.type ?? real.type };
  }

  #warn(message: string, remedy: string): void {
    this.warnings.push({ message, where: CONFIG_FILE, remedy });
  }

  async #describe(url: string, key: string): Promise<Description | undefined> {
    const file = staticFile(this.#root, this.#app, url);
    const bytes = file && readProjectFile(this.#root, file);
    if (!bytes) return undefined;
    const hash = contentHash(bytes);
    const measurement = this.#earlier[hash] ?? (await measure(bytes));
    if (!measurement) return undefined;
    const { width, height, type } = measurement;
    this.measured[hash] = { width, height, type };
    return { sizes: type === "image/svg+xml" && !key.includes("screenshots") ? "any" : `${width}x${height}`, type };
  }
}

async function measure(bytes: Buffer): Promise<Measurement | undefined> {
  const { measureImage } = await import("../icons/measure.ts");
  return measureImage(bytes).catch(() => undefined);
}
