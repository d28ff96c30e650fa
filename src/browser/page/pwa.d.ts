export interface PwaOutboxItem {
  id: number;
  method: string;
  url: string;
  /** Milliseconds since 1970. */
  createdAt: number;
  /** The first two are sent again by themselves; the others wait for `retry` or `discard`. */
  state: "waiting" | "sign-in" | "failed" | "uncertain";
  /** Of the last answer. */
  status?: number;
  /** What the server said, where it said something short. */
  reason?: string;
  /** What was typed. A file appears as its name. */
  fields: [name: string, value: string][];
  /** What the page called it: its `data-pwa-label`, or else the words of the button and the item. */
  label?: string;
  /** The fields' labels, by name. A hidden field's is "". */
  labels?: Record<string, string>;
}

export interface PwaOutbox {
  /** The current viewer's unsent writes, oldest first. */
  list(): Promise<PwaOutboxItem[]>;
  /** False if there is no such write. */
  retry(id: number): Promise<boolean>;
  discard(id: number): Promise<boolean>;
  /** Tries to send now, and gives what is left. */
  flush(): Promise<PwaOutboxItem[]>;
}

/** "install-first": on iOS, only an app on the Home Screen can subscribe. */
export type PwaPushState = "subscribed" | "unsubscribed" | "denied" | "unsupported" | "install-first";

export interface PwaPush {
  state(): Promise<PwaPushState>;
  /** Call from a click: it asks for permission. Rejects if the server or the push service fails. */
  subscribe(): Promise<PwaPushState>;
  unsubscribe(): Promise<PwaPushState>;
}

export interface Pwa {
  /** Whether the server can be reached. */
  readonly online: boolean;
  /** Whether `install()` can do anything now. */
  readonly canInstall: boolean;
  /** True once the worker controls the page and has stored what it loaded; false where there can be no worker. */
  readonly ready: Promise<boolean>;
  /** Call from a click. True if the person accepted. */
  install(): Promise<boolean>;
  /** Looks for a new release, and says if there was one. If it is waiting, switches to it and reloads. */
  update(): Promise<boolean>;
  /** Stores these for offline use, a page with its files, and gives those that were stored. */
  cache(urls: string | string[]): Promise<string[]>;
  /** Deletes saved pages, data and assets. Unsent writes stay. */
  clear(): Promise<void>;
  /** There when the config has `outbox`. */
  outbox: PwaOutbox;
  /** There when the config has `push`. */
  push: PwaPush;
}

declare global {
  interface Window {
    pwa: Pwa;
  }
  interface WindowEventMap {
    "pwa:ready": CustomEvent<null>;
    "pwa:online": CustomEvent<null>;
    "pwa:offline": CustomEvent<null>;
    /** This page is a saved copy. */
    "pwa:saved": CustomEvent<{ savedAt: number }>;
    /** A new release is waiting for `pwa.update()`. */
    "pwa:update": CustomEvent<null>;
    /** A new release has taken over. */
    "pwa:updated": CustomEvent<null>;
    "pwa:installable": CustomEvent<{ canInstall: boolean }>;
    "pwa:installed": CustomEvent<null>;
    /** Pages marked with `data-pwa-keep` are being stored. */
    "pwa:keeping": CustomEvent<{ done: number; total: number }>;
    /** That has ended. `overLimit` links were left out. */
    "pwa:kept": CustomEvent<{ kept: number; total: number; overLimit: number }>;
    "pwa:push": CustomEvent<{ state: PwaPushState }>;
    "pwa:outbox": CustomEvent<{ items: PwaOutboxItem[]; waiting: number; failed: number }>;
    "pwa:queued": CustomEvent<PwaOutboxItem>;
    "pwa:sent": CustomEvent<PwaOutboxItem>;
    "pwa:failed": CustomEvent<PwaOutboxItem>;
    /** A write could be neither sent nor stored. */
    "pwa:unsaved": CustomEvent<{ reason: "password" | "too-large" | "full" | "storage" | "incomplete" }>;
  }
}
