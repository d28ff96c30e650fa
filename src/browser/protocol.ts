// What the generator, the worker and the page agree on. Types only, so it adds no bytes.

import type { PwaOutboxItem } from "./page/pwa.d.ts";
import type { Wording } from "./page/text.ts";

export type StrategyName =
  "network-first" | "cache-first" | "stale-while-revalidate" | "race" | "network-only" | "cache-only";

export interface RuleSettings {
  /** Names its caches. It comes from `match`, so reordering the rules loses nothing. */
  id: string;
  /** Regular expressions over a URL without its query; all must match. */
  match: string[];
  strategy: StrategyName;
  maxAge: number;
  maxEntries: number;
  timeout?: number;
  opaque?: boolean;
}

export interface CollectionSettings {
  url: string;
  id: string;
  key?: string;
}

export interface WorkerSettings {
  base: string;
  /** A regular expression over a URL without its query. */
  exclude: string;
  /** May signed-in responses be stored? */
  signedIn: boolean | "installed";
  /** The manifest's start URL. */
  start: string;
  origins: string[];
  /** A regular expression over the names of query parameters. */
  ignoreParams: string;
  /** In the manifest's language. */
  wording: Wording;
  /** Take over as soon as installed? */
  auto: boolean;
  /** `cache.pages`. */
  pages: string[];
  /** Precached URLs that the server has no hash for. */
  extras: string[];
  offline?: string;
  notFound?: string;
  image?: string;
  imports?: string[];
  rules: RuleSettings[];
  /** A regular expression over URL paths. */
  outbox?: string;
  collections?: CollectionSettings[];
  /** The app's name. */
  name: string;
  /** Where the static folders are served. Each ends with a slash. */
  staticUrls: string[];
}

export interface PageSettings {
  base: string;
  /** Show the status bar? */
  status: boolean;
  /** Show our own install button? */
  install: boolean;
  /** Do updates wait for a click? */
  prompt: boolean;
  /** Those that there is wording for. The first is the default. */
  languages: string[];
  /** A media query that holds in the installed app, where signed-in pages wait for that. */
  asApp?: string;
  prefetch?: string[];
  /** A regular expression over a URL without its query. */
  instant?: string;
  outbox?: string;
}

/** The first line of /sw.js, written by the server. */
export interface Release {
  id: string;
  /** Content hash by URL. */
  files: Record<string, string>;
  /** Those of `files` that are stored only once a page uses them. */
  onUse?: string[];
  /** Where the framework hands out a CSRF token. */
  tokenUrl?: string;
  /** What static files are served under, if only the running app can tell. */
  staticUrl?: string;
}

/** Something a page loaded before the worker was there to see it. */
export interface Loaded {
  url: string;
  kind: "page" | "data" | "asset";
  /** Of an asset, where the page can tell. */
  purpose?: "style" | "script" | "font" | undefined;
  /** Whether fetching it a second time is harmless. */
  repeatable: boolean;
}

/** Why the server's answer is missing: no connection, a gateway's error, or silence. */
export type Trouble = "offline" | "gateway" | "slow";

/** The page no longer wants the requests for this URL that it made before this time. */
export interface Abandoned {
  method: string;
  url: string;
  before: number;
}

/** What a page may need to tell the person about itself. */
export interface VisitReport {
  /** Why it is not the server's page. */
  trouble?: Trouble | undefined;
  /** Whether that has come since. */
  hasFresh: boolean;
  noStore?: boolean;
  isSignedOutCopy?: boolean;
  /** A sign-out that was made offline has been turned down. */
  isStillSignedIn: boolean;
  unknownCookie?: string;
}

export interface KeepResult {
  kept: number;
  /** How many the server was asked for. */
  asked: number;
  /** Whether there is no point in going on for now. */
  stopped: boolean;
}

export type OutboxItem = PwaOutboxItem;

export interface OutboxSummary {
  items: OutboxItem[];
  /** While nobody is signed in: how many writes wait for their maker to come back. */
  held: number;
  /** When the worker would like to be asked to send again. */
  retryAt?: number;
}

/** Page to worker: `[name, argument]`, answered on the port that comes with it. Pages outlive updates, so only add. */
export interface Commands {
  /** Returns when the page was saved, if it is a saved copy. */
  hello(argument?: undefined): number | undefined;
  visit(argument?: undefined): VisitReport;
  /** Has done its work by arriving. */
  awake(argument?: undefined): unknown;
  /** The reload that follows is answered with the page that came late. */
  wantFresh(argument?: undefined): unknown;
  abandon(requests: Abandoned): unknown;
  adopt(loaded: Loaded[]): unknown;
  /** This is the installed app. Returns whether signed-in pages are kept only from now on. */
  installed(argument?: undefined): boolean;
  language(language: string): unknown;
  keep(urls: string[]): KeepResult;
  /** The server is back. */
  online(argument?: undefined): unknown;
  reachable(argument?: undefined): boolean;
  /** Gives a waiting write the words that the page had for it. */
  describe(item: Pick<OutboxItem, "id" | "label" | "labels">): unknown;
  cache(urls: string[]): string[];
  prefetch(urls: string[]): unknown;
  /** The person is about to open this page. */
  instant(url: string): unknown;
  /** A write or a navigation has ended, perhaps unseen by the worker. */
  outdated(argument?: undefined): unknown;
  clear(argument?: undefined): unknown;
  activate(argument?: undefined): unknown;
  outbox(argument?: undefined): OutboxSummary;
  /** `true` skips the back-off. */
  flush(now: boolean): unknown;
  retry(id: number): boolean;
  discard(id: number): boolean;
  /** What only a page can see: the names of password fields, and where it gets its CSRF token. */
  hints(hints: { secrets: string[]; tokenUrl?: string | undefined }): unknown;
  /** "sync" confirms an existing subscription with the server, and "state" changes nothing. */
  push(action: "state" | "sync" | "subscribe" | "unsubscribe"): { subscribed: boolean; error?: string | undefined };
}

/** Worker to pages. */
export type Notice =
  | { type: "connection" | "outbox" | "viewer" | "fresh" | "signed-out" }
  /** "submitted" asks whether this page has just submitted a form there, and is answered on its port. */
  | { type: "submitted" | "not-sent"; url: string }
  | { type: "queued" | "sent" | "failed"; item: OutboxItem }
  | { type: "unsaved"; reason: UnsavedReason };

export type UnsavedReason = "password" | "too-large" | "full" | "storage" | "incomplete";
