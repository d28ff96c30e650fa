import type { CDPSession } from "playwright-core";
import { parseManifest } from "../web/manifest.ts";
import { isWithin, parseUrl } from "../web/urls.ts";
import type { Stop } from "./tour.ts";

async function startUrlOf(devtools: CDPSession): Promise<URL | undefined> {
  const { url, data = "" } = await devtools.send("Page.getAppManifest");
  try {
    const manifest = parseManifest(Buffer.from(data), new URL(url));
    return parseUrl(manifest.members.start_url, manifest.url);
  } catch {
    // The manifest's own check says what is wrong with it.
    return undefined;
  }
}

/** The pages to try, each once. `landed` is where the given URL led, and `scope` is what the worker there controls. */
export async function listStops(
  devtools: CDPSession,
  { given, named, landed, scope }: { given: URL; named: URL[]; landed: URL; scope: URL | undefined },
): Promise<Stop[]> {
  // The app is where its worker is, as when http://example.com leads to https://www.example.com.
  const { origin } = scope ?? given;
  const moved = ({ pathname, search, hash }: URL): URL => new URL(origin + pathname + search + hash);
  const start = await startUrlOf(devtools);
  const stops: Stop[] = [
    { url: scope && !isWithin(given, scope) ? landed : given, role: "given" },
    ...(start?.origin === origin ? [{ url: moved(start), role: "start" } as const] : []),
    ...named.map((url): Stop => ({ url: moved(url), role: "named" })),
  ];
  return stops.filter(({ url }, index) => stops.findIndex((stop) => stop.url.href === url.href) === index);
}
