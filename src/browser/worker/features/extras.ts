import { ignore } from "../../shared/ignore.ts";
import { fetchInBackground, fewAtATime } from "../background.ts";
import type { Feature } from "../feature.ts";
import { STATUS } from "../http.ts";
import { ANONYMOUSLY, storeFile } from "../release.ts";
import { isOwnOrigin, parseUrl, settings } from "../scope.ts";
import { ASSETS } from "../shelves.ts";
import { fromRelease } from "../strategies/from-release.ts";

async function obtainExtra(url: string): Promise<Response | undefined> {
  const response = await fetchInBackground(url, ANONYMOUSLY)
    .catch(() => fetchInBackground(url, { ...ANONYMOUSLY, mode: "no-cors" }))
    .catch(ignore);
  // The app's own "not found" page may well say so.
  const isExpected = url === settings.notFound && response?.status === STATUS.notFound;
  return response?.ok || response?.type === "opaque" || isExpected ? response : undefined;
}

/** Precached URLs that the server has no hash for. They are fetched anew for each release. */
export const extras: Feature = {
  install: () => fewAtATime(settings.extras, async (url) => storeFile(url, await obtainExtra(url))),

  // The app's own may change without a release, so they keep their usual plan and these copies only stand in.
  plan(url) {
    const isListed = !isOwnOrigin(url) && settings.extras.some((extra) => parseUrl(extra).href === url.href);
    return isListed ? { strategy: fromRelease, shelf: ASSETS } : undefined;
  },
};
