import { posix } from "node:path";
import type { StaticMount } from "../config/types.ts";
import { decoded, isFullUrl } from "../config/urls.ts";
import { isFile, isInside } from "../files/reader.ts";

/** The file in a static folder that answers a URL. */
export function servedFile(root: string, mounts: StaticMount[], url: string): string | undefined {
  if (isFullUrl(url) || url.startsWith("//") || !URL.canParse(url, "http://app/")) return undefined;
  const path = decoded(new URL(url, "http://app/").pathname);
  return mounts
    .map((mount) => ({ dir: mount.dir, file: posix.join(mount.dir, posix.relative(mount.url, path)), url: mount.url }))
    .filter(
      ({ dir, file, url }) => (url === "/" || isInside(url, path)) && isInside(dir, file) && !isInside("..", file),
    )
    .find(({ file }) => isFile(root, file))?.file;
}
