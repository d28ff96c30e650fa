import { posix } from "node:path";
import type { Config } from "../config/types.ts";
import { decoded, underBase } from "../config/urls.ts";
import { isFile } from "../files/reader.ts";

/** Stands in for the app's origin, which is not known until it is deployed. */
export const APP_ORIGIN = "https://app.invalid";

/** The project-relative file that a static folder serves at this URL. */
export function staticFile(root: string, app: Pick<Config["app"], "base" | "static">, url: string): string | undefined {
  const { origin, pathname } = new URL(url, APP_ORIGIN + app.base);
  if (origin !== APP_ORIGIN) return undefined;
  const path = posix.normalize(decoded(underBase(app.base, pathname)));
  for (const mount of app.static) {
    const prefix = decoded(underBase(app.base, mount.url)).replace(/\/?$/, "/");
    const file = posix.join(mount.dir, path.slice(prefix.length));
    if (path.startsWith(prefix) && isFile(root, file)) return file;
  }
  return undefined;
}
