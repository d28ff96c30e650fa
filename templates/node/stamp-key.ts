import { randomBytes } from "node:crypto";
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dataFolder, makeDataFolder, storeIn, writableFolder } from "./data-folder.ts";
import { clearFault, reportFault } from "./faults.ts";
import { env } from "./settings.ts";

// The secret that keeps a guessed viewer's stamp from being searched. Every process must arrive at the same one.

/** Keeps `fresh` unless there is a key already, and gives the one that is kept. Nothing, if it is for one host. */
type Keeper = (fresh: string) => Promise<string> | undefined;

const APP_SECRETS = ["SESSION_SECRET", "SECRET_KEY", "COOKIE_SECRET", "JWT_SECRET"];
const MIN_LENGTH = 16;

let key: string | undefined;
let loading: Promise<void> | undefined;
let keeper: Keeper | undefined;

export function shareKeyThrough(shared: Keeper): void {
  keeper = shared;
}

function fromEnvironment(): string | undefined {
  return env("PWA_SECRET") || APP_SECRETS.map(env).find((secret) => secret && secret.length >= MIN_LENGTH);
}

const keyFileIn = (folder: string): string => join(storeIn(folder), "stamp.key");

function fromFolder(fresh: string): string {
  const folder = existsSync(keyFileIn(dataFolder())) ? dataFolder() : writableFolder();
  if (!folder) throw new Error("no folder can be written");
  const file = keyFileIn(folder);
  if (!existsSync(file)) {
    makeDataFolder(folder);
    mkdirSync(storeIn(folder), { recursive: true, mode: 0o700 });
    // Linked into place when whole, so that the first of several processes wins.
    const draft = `${file}.${randomBytes(8).toString("hex")}`;
    try {
      writeFileSync(draft, fresh, { mode: 0o600 });
      linkSync(draft, file);
    } catch (error) {
      if (!existsSync(file)) throw error;
    } finally {
      rmSync(draft, { force: true });
    }
  }
  return readFileSync(file, "utf8");
}

function accept(found: string): void {
  if (found.length < MIN_LENGTH) throw new Error("the kept key is damaged");
  key = found;
  clearFault("key");
}

function reportNoKey(error: unknown): void {
  const effect = "so their pages are not saved and their offline writes wait";
  reportFault("key", `there is no key to stamp guessed viewers with, ${effect}. Set PWA_SECRET: ${error}`);
}

/** Undefined while it is on its way from a shared store, or if there is nowhere to keep one. */
export function stampKey(): string | undefined {
  key ??= fromEnvironment();
  if (key || loading) return key;
  try {
    const fresh = randomBytes(32).toString("hex");
    const shared = keeper?.(fresh);
    if (!shared) accept(fromFolder(fresh));
    loading = shared
      ?.then(accept)
      .catch(reportNoKey)
      .finally(() => {
        loading = undefined;
      });
  } catch (error) {
    reportNoKey(error);
  }
  return key;
}

/** Settles when a key that `stampKey` has sent for arrives, or fails to. */
export const keyArrival = (): Promise<void> | undefined => loading;
