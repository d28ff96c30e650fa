import { looksOneTime } from "../shared/one-time.ts";
import { keyOf } from "./keys.ts";
import { planFor } from "./plans.ts";
import { type Reference, referencesInCss, referencesInHtml } from "./references.ts";
import { findFile } from "./release.ts";
import { findPage } from "./saved-copies.ts";
import { isOwnOrigin, parseUrl } from "./scope.ts";
import { find, mark } from "./shelves.ts";
import { isInStaticFolder, type Obtain, type Stored, storeAhead, type Wanted } from "./store-ahead.ts";
import { visitFrom } from "./visits.ts";

// A page is of little use offline without its styles, scripts, fonts and images.

interface Errand extends Pick<Wanted, "visit" | "marked"> {
  obtain?: Obtain | undefined;
  /** Whether to take a file that is not saved yet. */
  wants(file: Reference): boolean;
  seen: Set<string>;
}

async function savedFile({ url, purpose }: Reference, referrer: string, errand: Errand): Promise<Response | undefined> {
  const inRelease = await findFile(url, errand.visit?.release);
  const shelf = planFor(parseUrl(url), purpose, referrer)?.shelf;
  if (inRelease || !shelf) return inRelease;
  if (errand.marked) await mark(shelf, keyOf(url));
  return find(shelf, keyOf(url));
}

/** One after another, since the callers already take a few pages at a time. */
async function storeFiles(files: Reference[], referrer: string, errand: Errand): Promise<void> {
  for (const file of files) {
    if (errand.seen.has(file.url)) continue;
    errand.seen.add(file.url);
    let saved = await savedFile(file, referrer, errand);
    if (!saved && errand.wants(file)) {
      await storeAhead({ ...file, kind: "asset", referrer, visit: errand.visit, marked: errand.marked }, errand.obtain);
      saved = await savedFile(file, referrer, errand);
    }
    if (file.purpose !== "style" || !saved) continue;
    const sheet = saved.url || file.url;
    await storeFiles(referencesInCss(await saved.text(), sheet), file.url, errand);
  }
}

/** An image from anywhere else may be made on request, as a captcha is. */
const isPlainFile = ({ url, purpose }: Reference): boolean =>
  purpose !== "image" || (isInStaticFolder(url) && /\.\w+$/.test(parseUrl(url).pathname) && !looksOneTime(url));

/** All that a marked page names; for any other, only what is safe to ask for. */
export async function storePageFiles(url: string, marked: boolean, obtain?: Obtain): Promise<void> {
  const page = await findPage(url);
  if (!page) return;
  const errand = {
    visit: visitFrom(page),
    marked,
    obtain,
    wants: marked ? () => true : isPlainFile,
    seen: new Set<string>(),
  };
  await storeFiles(referencesInHtml(await page.text(), url), url, errand);
}

/** A page cannot see what another origin's stylesheet loads. */
export function storeSheetFiles(url: string, visit: Stored["visit"]): Promise<void> {
  const wants = (file: Reference): boolean => !isOwnOrigin(parseUrl(file.url));
  return storeFiles([{ url, purpose: "style" }], "", { visit, wants, seen: new Set() });
}

/** What the app asks for by name, which ordinary browsing does not push out. */
export async function storeMarked(wanted: Wanted): Promise<boolean> {
  const stored = await storeAhead({ ...wanted, marked: true });
  if (stored) await storePageFiles(stored.url, true);
  return Boolean(stored);
}
