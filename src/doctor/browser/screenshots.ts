import type { Load, Screen, Tab } from "./tab.ts";

/** Chromium shows pictures of 320 to 3840 px whose long side is at most 2.3 times the short one. */
const SCREENS = {
  narrow: { width: 390, height: 844, deviceScaleFactor: 2, mobile: true },
  wide: { width: 1280, height: 720, deviceScaleFactor: 1, mobile: false },
} satisfies Record<string, Screen>;

export interface Screenshot {
  formFactor: keyof typeof SCREENS;
  /** As the manifest writes it: "1280x720". */
  sizes: string;
  png: Buffer;
  /** The page that it shows. */
  load: Load;
}

/** Pictures for the install dialog. The page is loaded for each, since scripts often measure the window only once. */
export async function takeScreenshots(tab: Tab, url: URL): Promise<Screenshot[]> {
  const screenshots: Screenshot[] = [];
  for (const formFactor of ["narrow", "wide"] as const) {
    await tab.resize(SCREENS[formFactor]);
    const load = await tab.load(url);
    if (load.failure || (load.document?.status ?? 0) >= 400) return [];
    const png = Buffer.from(await tab.picture("png"), "base64");
    // A PNG's header has its width and height here.
    screenshots.push({ formFactor, sizes: `${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`, png, load });
  }
  return screenshots;
}
