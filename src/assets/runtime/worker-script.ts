import { digest } from "../../../templates/node/revisions.ts";
import type { RuleSettings, WorkerSettings } from "../../browser/protocol.ts";
import { DAY } from "../../config/fields.ts";
import type { Config, RouteRule } from "../../config/types.ts";
import { APP_ORIGIN } from "../static-file.ts";
import { wordingFor } from "./languages.ts";
import { link } from "./link.ts";
import {
  collectionPath,
  extensionsToRegExp,
  namesToRegExp,
  outboxRegExp,
  patternsToRegExp,
  toUrl,
} from "./patterns.ts";

function ruleSettings(
  base: string,
  { match, extensions, maxAge = 30 * DAY, maxEntries = 200, ...rest }: RouteRule,
): RuleSettings {
  const tests = [
    ...(match ? [patternsToRegExp(base, match)] : []),
    // Alone, an extension means this origin: other origins are touched only when named.
    ...(extensions ? [extensionsToRegExp(extensions, Boolean(match))] : []),
  ];
  return { id: digest(JSON.stringify([tests, maxAge])).slice(0, 8), match: tests, maxAge, maxEntries, ...rest };
}

/** As the manifest has it, where a relative one is under the base. */
function startUrl({ app: { base }, manifest }: Config): string {
  const start = manifest.start_url ?? manifest.scope ?? base;
  const { pathname, search } = new URL(start.startsWith("/") ? toUrl(base, start) : start, APP_ORIGIN + base);
  return pathname + search;
}

function workerSettings(config: Config, extras: string[]): WorkerSettings {
  const { base } = config.app;
  const { cache, fallbacks, outbox, worker } = config;
  const url = (path: string): string => toUrl(base, path);
  return {
    base,
    exclude: patternsToRegExp(base, cache.exclude),
    signedIn: cache.signedIn,
    start: startUrl(config),
    origins: cache.origins,
    ignoreParams: namesToRegExp(cache.ignoreParams),
    auto: config.update === "auto",
    pages: cache.pages.map(url),
    extras,
    offline: fallbacks.offline && url(fallbacks.offline),
    notFound: fallbacks.notFound && url(fallbacks.notFound),
    image: fallbacks.image && url(fallbacks.image),
    imports: worker.imports.length > 0 ? worker.imports.map(url) : undefined,
    rules: cache.routes.map((rule) => ruleSettings(base, rule)),
    outbox: outboxRegExp(config),
    collections: outbox?.collections.map((collection) => ({
      ...collection,
      url: collectionPath(base, collection.url),
    })),
    name: config.manifest.name,
    wording: wordingFor(config),
    staticUrls: config.app.static.map((mount) => url(mount.url).replace(/\/?$/, "/")),
  };
}

/** Each optional part of the worker: the name it exports, and its module. */
const FEATURE_MODULES = {
  imports: "worker/features/imports",
  outbox: "worker/outbox/outbox",
  lastWrites: "worker/outbox/retiring",
  collections: "worker/outbox/collections",
  signOutWatch: "worker/features/sign-out-watch",
  fallbacks: "worker/features/fallbacks",
  extras: "worker/features/extras",
  listedPages: "worker/features/pages",
  rules: "worker/features/rules",
  origins: "worker/features/origins",
  prefetch: "worker/features/prefetch",
  instant: "worker/features/instant",
  pushSubscription: "worker/push/subscription",
  notifications: "worker/push/notifications",
};

type FeatureName = keyof typeof FEATURE_MODULES;

/** In the order in which the worker asks them. */
function featuresOf(config: Config, extras: string[]): FeatureName[] {
  const { cache, outbox, push, worker } = config;
  const collections = outbox?.collections.length;
  const wanted: Partial<Record<FeatureName, unknown>> = config.enabled
    ? {
        imports: worker.imports.length,
        outbox,
        collections,
        signOutWatch: cache.signedIn || outbox || push,
        fallbacks: Object.values(config.fallbacks).some(Boolean),
        extras: extras.length,
        listedPages: cache.pages.length,
        rules: cache.routes.length,
        origins: cache.origins.length,
        prefetch: cache.prefetch.length,
        instant: cache.instant.length,
        pushSubscription: push,
        notifications: push,
      }
    : { lastWrites: outbox, collections };
  return (Object.keys(wanted) as FeatureName[]).filter((name) => wanted[name]);
}

export function workerScript(config: Config, extras: string[]): string {
  const features = featuresOf(config, extras);
  const [core, start] = config.enabled ? ["worker/main", "startWorker"] : ["worker/retired", "startRetiring"];
  return link(
    [core, ...features.map((name) => FEATURE_MODULES[name])],
    { settings: workerSettings(config, extras) },
    { lastLine: `${start}([${features.join(", ")}]);` },
  );
}
