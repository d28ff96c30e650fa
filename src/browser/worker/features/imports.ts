import type { Feature } from "../feature.ts";
import { settings } from "../scope.ts";

/** The app's own worker scripts. Their fetch handlers are added, and so asked, before ours. */
export const imports: Feature = {
  start() {
    for (const url of settings.imports ?? []) {
      try {
        importScripts(url);
      } catch (error) {
        console.error(`pwa: worker.imports could not run ${url}`, error);
      }
    }
  },
};
