import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { reportFault } from "./faults.ts";
import { locatePwaDir, PWA_DIR } from "./locate.ts";
import type { Folder } from "./revisions.ts";

export interface Settings {
  base: string;
  /** The project's root, from the pwa folder. */
  root: string;
  folders: Folder[];
  budget: number;
  /** Whether only the files in named.json are downloaded at install. */
  onlyNamed: boolean;
  /** Those of our own files that are precached. */
  shell: string[];
  /** To the server, "installed" is the same as true. */
  signedIn: boolean | "installed";
  /** `routes` is a regular expression over URL paths. */
  outbox?: { routes: string };
  push?: { subject?: string; hosts: string[] };
}

const BASE = "/";

/** Stands in for a server.json that cannot be read: enough to answer the workers that are already installed. */
export const NO_SETTINGS: Settings = {
  base: BASE,
  root: PWA_DIR.replace(/[^/]+/g, ".."),
  folders: [],
  budget: 0,
  onlyNamed: false,
  shell: [],
  signedIn: false,
};

export const pwaDir = locatePwaDir();
export const runtimeDir = join(pwaDir, "runtime");

export function reportMissing(name: string): void {
  const remedy = `Run "pwa-scaffold generate", and deploy the whole ${PWA_DIR} folder with the app.`;
  reportFault("files", `${PWA_DIR}/${name} is missing or damaged, so the app may not work offline. ${remedy}`);
}

/** Undefined, with a warning, if the file is missing or is not what `fits` expects. */
export function readJson<Shape>(name: string, fits: (value: Shape) => boolean): Shape | undefined {
  try {
    const value: Shape = JSON.parse(readFileSync(join(runtimeDir, name), "utf8"));
    if (fits(value)) return value;
  } catch {}
  reportMissing(`runtime/${name}`);
  return undefined;
}

function areSettings({ base, root, folders, shell, outbox }: Settings): boolean {
  const patterns = folders.flatMap(({ include, exclude }) => [include, exclude]).concat(outbox?.routes ?? []);
  const compile = patterns.every((pattern) => new RegExp(pattern));
  return compile && typeof base === "string" && typeof root === "string" && Array.isArray(shell);
}

export const readSettings = (): Settings | undefined => readJson("server.json", areSettings);

export const settings = readSettings() ?? NO_SETTINGS;
export const projectRoot = resolve(pwaDir, settings.root);

export const env = (name: string): string | undefined => process.env[name];
