import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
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
  signedIn: boolean;
  /** `routes` is a regular expression over URL paths. */
  outbox?: { routes: string };
  push?: { subject?: string; hosts: string[] };
}

const PWA_DIR = "pwa";

// Compilers move this file to a build folder and leave the data behind, so look upwards for it.
function locate(start: string): string {
  if (existsSync(join(start, "server.json"))) return start;
  for (const from of [start, process.cwd()]) {
    for (let dir = from, below = ""; dir !== below; below = dir, dir = dirname(dir)) {
      if (existsSync(join(dir, PWA_DIR, "server.json"))) return join(dir, PWA_DIR);
    }
  }
  throw new Error(`pwa: cannot find ${PWA_DIR}/server.json. Deploy the ${PWA_DIR} folder with the app.`);
}

export const pwaDir = locate(dirname(fileURLToPath(import.meta.url)));

export function readJson<Shape>(name: string): Shape {
  return JSON.parse(readFileSync(join(pwaDir, name), "utf8"));
}

export const settings = readJson<Settings>("server.json");
export const projectRoot = resolve(pwaDir, settings.root);

export const env = (name: string): string | undefined => process.env[name];

const warned = new Set<string>();

export function warnOnce(message: string): void {
  if (!warned.has(message)) console.warn(`pwa: ${message}`);
  warned.add(message);
}
