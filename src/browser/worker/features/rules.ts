import type { StrategyName } from "../../protocol.ts";
import type { Feature } from "../feature.ts";
import { MEGABYTE } from "../http.ts";
import type { Strategy } from "../job.ts";
import { releaseFiles } from "../release.ts";
import { isOwnFile, matches, settings } from "../scope.ts";
import { PAGES } from "../shelves.ts";
import { cacheFirst } from "../strategies/cache-first.ts";
import { cacheOnly } from "../strategies/cache-only.ts";
import { networkFirst } from "../strategies/network-first.ts";
import { networkOnly } from "../strategies/network-only.ts";
import { race } from "../strategies/race.ts";
import { staleWhileRevalidate } from "../strategies/stale-while-revalidate.ts";

const STRATEGIES: Record<StrategyName, Strategy> = {
  "cache-first": cacheFirst,
  "cache-only": cacheOnly,
  "network-first": networkFirst,
  "network-only": networkOnly,
  race,
  "stale-while-revalidate": staleWhileRevalidate,
};

const RULE_MAX_BYTES = 50 * MEGABYTE;
const ANY_BUT_STREAMS = /^(?!.*(event-stream|ndjson|multipart))/;

/** `cache.routes`. */
export const rules: Feature = {
  plan(url, purpose) {
    // A release's files follow their release, whatever rule also fits them.
    if (releaseFiles.has(url.href) || isOwnFile(url)) return;
    const rule = settings.rules.find(({ match }) => match.every((pattern) => matches(pattern, url)));
    if (!rule) return;
    const shelf = {
      ...rule,
      name: `${purpose === "page" ? "pages" : "assets"}-${rule.id}`,
      types: purpose === "page" ? PAGES.types : ANY_BUT_STREAMS,
      maxBytes: RULE_MAX_BYTES,
    };
    return {
      strategy: STRATEGIES[rule.strategy],
      shelf: rule.strategy === "network-only" ? undefined : shelf,
      timeout: rule.timeout,
    };
  },
};
