import type { Loaded } from "../protocol.ts";
import { looksOneTime } from "../shared/one-time.ts";
import { ask } from "./worker-link.ts";

const FILE = /\.(css|m?js|png|jpe?g|gif|svg|webp|avif|ico|woff2?|[ot]tf)(\?|$)/;

function purposeOfAsset(url: string, initiatorType: string): Loaded["purpose"] {
  const isSheet = [...document.styleSheets].some(({ href }) => href === url);
  if (isSheet || /\.css(\?|$)/.test(url)) return "style";
  if (initiatorType === "script" || /\.m?js(\?|$)/.test(url)) return "script";
  return /\.(woff2?|[ot]tf)(\?|$)/.test(url) ? "font" : undefined;
}

function describe({ name: url, initiatorType, serverTiming }: PerformanceResourceTiming): Loaded[] {
  if (["link", "script", "css", "img", "image", "other"].includes(initiatorType)) {
    const purpose = purposeOfAsset(url, initiatorType);
    return [{ url, kind: "asset", purpose, repeatable: Boolean(purpose) || FILE.test(url) }];
  }
  // The server marks the answers to plain GETs. Anything else may have had an effect.
  if (!serverTiming?.some(({ name }) => name === "pwa")) return [];
  if (initiatorType === "navigation") {
    return [{ url: url.replace(/#.*/, ""), kind: "page", repeatable: !looksOneTime(url) }];
  }
  return ["fetch", "xmlhttprequest"].includes(initiatorType)
    ? [{ url, kind: "data", repeatable: !looksOneTime(url) }]
    : [];
}

/** Has the worker store what the page has begun to load so far, whenever that finishes. */
export function adoptFirstVisit(): Promise<unknown> {
  const controlledAt = performance.now();
  const early = (entries: PerformanceEntryList): Loaded[] =>
    (entries.filter(({ startTime }) => startTime < controlledAt) as PerformanceResourceTiming[]).flatMap(describe);
  const loaded = ask("adopt", early(["navigation", "resource"].flatMap((type) => performance.getEntriesByType(type))));
  new PerformanceObserver((list) => {
    const late = early(list.getEntries());
    if (late.length > 0) loaded.then(() => ask("adopt", late));
  }).observe({ type: "resource" });
  return loaded;
}
