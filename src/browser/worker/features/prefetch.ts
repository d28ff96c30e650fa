import { fewAtATime } from "../background.ts";
import type { Feature } from "../feature.ts";
import { storeAhead } from "../store-ahead.ts";

/** `cache.prefetch`: the targets of a page's <link rel> tags. */
export const prefetch: Feature = {
  commands: { prefetch: (urls) => fewAtATime(urls, (url) => storeAhead({ url, kind: "page" })) },
};
