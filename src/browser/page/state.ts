import type { OutboxItem, PageSettings, Trouble } from "../protocol.ts";
import { ignore } from "../shared/ignore.ts";
import { matchLanguage } from "../shared/language.ts";
import { SECOND, sleep } from "../shared/time.ts";
import type { Pwa } from "./pwa.d.ts";
import type { startBar } from "./ui/bar.ts";

/** Written above this code by `generate`. */
export declare const settings: PageSettings;

/** What the status bar shows. */
export interface State {
  trouble?: Trouble | undefined;
  savedAt?: number | undefined;
  isSignedOutCopy?: boolean | undefined;
  /** Shows the page that came after this saved copy was shown. */
  showFresh?: (() => unknown) | undefined;
  update?: boolean;
  install?: boolean;
  keeping?: { done: number; total: number } | undefined;
  items?: OutboxItem[] | undefined;
  held?: number;
  /** Something that has just happened. It stays until it is dismissed or replaced. */
  news?: News | undefined;
}

export type News =
  | { kind: "installOnIos" | "notSent" | "unsaved" | "sentTitle" | "signedOutTitle" | "stillSignedIn" }
  | { kind: "unknownCookie"; name: string }
  | { kind: "kept"; kept: number; total: number; limit: number | undefined };

export const state: State = {};
export const pwa = { online: true, canInstall: false } as { -readonly [Key in keyof Pwa]: Pwa[Key] };
window.pwa = pwa;

export const ownUrl = (name: string): string => `${settings.base}pwa/${name}`;
export const emit = (name: string, detail?: unknown): boolean =>
  dispatchEvent(new CustomEvent(`pwa:${name}`, { detail }));

export const pageLanguage = (): string =>
  matchLanguage(document.documentElement.lang, settings.languages) ?? (settings.languages[0] as string);

const MAX_ATTEMPTS = 12;
const RETRY_AFTER = SECOND / 3;

let bar: Promise<((state: State) => void) | undefined> | undefined;

/** WebKit loads nothing while a form is on its way, and a browser never tries a failed module's URL again. */
async function importBar(attempt = 1): Promise<{ startBar: typeof startBar }> {
  try {
    return await import(ownUrl(`ui.js#${attempt}`));
  } catch (error) {
    if (attempt === MAX_ATTEMPTS) throw error;
    await sleep(attempt * RETRY_AFTER);
    return importBar(attempt + 1);
  }
}

async function loadBar(): Promise<(state: State) => void> {
  const module = await importBar();
  return module.startBar(ownUrl(`text/${pageLanguage()}.json`), () => show({ news: undefined }));
}

/** The bar's code is fetched when there is first something to show. It is precached, so that works offline. */
export function show(changes: State): void {
  Object.assign(state, changes);
  const installHelp = state.news?.kind === "installOnIos" ? state.news : undefined;
  const shown = settings.status ? state : { install: state.install, news: installHelp };
  if (Object.values(shown).some(Boolean)) bar ??= loadBar().catch(ignore);
  bar?.then((render) => render?.(shown));
}

/** Takes some news down, unless other news has replaced it. */
export function withdraw(...kinds: News["kind"][]): void {
  if (state.news && kinds.includes(state.news.kind)) show({ news: undefined });
}
