import { fewAtATime } from "../background.ts";
import type { Feature } from "../feature.ts";
import { settings } from "../scope.ts";
import { storeAhead } from "../store-ahead.ts";

/** `cache.pages`: there before any visit. */
export const listedPages: Feature = {
  install: () => fewAtATime(settings.pages, (url) => storeAhead({ url, kind: "page", marked: true })),
};
