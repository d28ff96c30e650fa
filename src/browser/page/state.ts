import type { OutboxItem, PageSettings, Trouble } from "../protocol.ts";
import { ignore } from "../shared/ignore.ts";
import type { Pwa } from "./pwa.d.ts";

/** Written above this code by `generate`. */
export declare const settings: PageSettings;

/** What the status bar shows. */
export interface State {
  trouble?: Trouble | undefined;
  savedAt?: number | undefined;
  /** Shows the page that came after this saved copy was shown. */
  showFresh?: (() => unknown) | undefined;
  update?: boolean;
  install?: boolean;
  iosHelp?: boolean;
  items?: OutboxItem[] | undefined;
  held?: number;
  unsaved?: boolean;
}

export const state: State = {};
export const pwa = { online: true, canInstall: false } as { -readonly [Key in keyof Pwa]: Pwa[Key] };
window.pwa = pwa;

export const ownUrl = (name: string): string => `${settings.base}pwa/${name}`;
export const emit = (name: string, detail?: unknown): boolean =>
  dispatchEvent(new CustomEvent(`pwa:${name}`, { detail }));

let bar: Promise<{ render(state: State): void } | undefined> | undefined;

/** The bar's code is fetched when there is first something to show. It is precached, so that works offline. */
export function show(changes: State): void {
  Object.assign(state, changes);
  const shown = settings.status ? state : { install: state.install, iosHelp: state.iosHelp };
  if (Object.values(shown).some(Boolean)) bar ??= import(ownUrl("ui.js")).catch(ignore);
  bar?.then((module) => module?.render(shown));
}
