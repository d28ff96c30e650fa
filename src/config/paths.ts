import { posix } from "node:path";
import type { Config } from "./types.ts";

export const CONFIG_FILE = "pwa.config.json";
export const LOCK_FILE = "pwa.lock.json";

/** The generated folder, beside the entry file. */
export const pwaDir = (app: Pick<Config["app"], "entry">): string => posix.join(posix.dirname(app.entry), "pwa");

/** Holds all that is neither served nor imported by the app. */
export const runtimeDir = (app: Pick<Config["app"], "entry">): string => `${pwaDir(app)}/runtime`;

export const SCHEMA_FILE = "config.schema.json";
export const PREVIEW_FILE = "icon-preview.png";

/** Git ignores it, so the lock file does not list it. */
export const previewPath = (app: Pick<Config["app"], "entry">): string => `${runtimeDir(app)}/${PREVIEW_FILE}`;

/** The embedded store and push keys. It holds users' data, so `remove` leaves it. */
export const DATA_DIR = ".pwa-data";

/** What "$schema" in the config points to. */
export const schemaUrl = (app: Pick<Config["app"], "entry">): string =>
  `./${encodeURI(runtimeDir(app))}/${SCHEMA_FILE}`;
