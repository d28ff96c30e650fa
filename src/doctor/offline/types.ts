import type { WorkerSettings } from "../../browser/protocol.ts";
import type { Stop } from "../browser/tour.ts";
import type { Kind } from "../browser/traffic.ts";

/** Members to add under "cache" in pwa.config.json. */
export interface CacheAdditions {
  signedIn?: "installed";
  origins?: string[];
  ignoreParams?: string[];
  routes?: { match: string; strategy: "network-first"; opaque?: true }[];
}

/** One reason why something is not there offline. */
export interface Cause {
  why: string;
  fix: string;
  config?: { cache: CacheAdditions };
}

export interface Missing {
  kind: Kind;
  url: string;
  causes: Cause[];
}

/** "not-tried": it did not load with the server there either. */
export type Opens = "saved-copy" | "signed-out-copy" | "offline-page" | "browser-error" | "not-tried";

/** What a visitor gets for one page once the server is gone. All but `pictures` is public, in --json. */
export interface PageResult {
  url: string;
  role: Stop["role"];
  title: string;
  /** Where it led while online, if elsewhere. */
  ledTo?: string | undefined;
  /** Whether it led to a form that asks for a password, so that the page itself went unseen. */
  needsSignIn: boolean;
  /** Whether the server took it for a signed-in person's. */
  signedIn: boolean;
  opens: Opens;
  /** Why it does not open as it did online. */
  causes: Cause[];
  missing: Missing[];
  pictures: { online: string | undefined; offline: string | undefined };
}

/** What is known of the site, to explain a gap by. */
export interface Setup {
  /** Absent if no worker became active. */
  scope: URL | undefined;
  /** Absent unless the worker is ours. */
  settings: WorkerSettings | undefined;
  /** Whether a person signed in, or the URL had a password. */
  signedIn: boolean;
}
