import { fewAtATime } from "../background.ts";
import type { Feature } from "../feature.ts";
import { storeMarked } from "../page-files.ts";
import { settings } from "../scope.ts";

/** `cache.pages`: there before any visit. */
export const listedPages: Feature = {
  install: () => fewAtATime(settings.pages, (url) => storeMarked({ url, kind: "page" })),
};
