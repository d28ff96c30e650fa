import type { Feature } from "../feature.ts";
import { STATUS } from "../http.ts";
import { settings } from "../scope.ts";
import { standIn } from "../stand-in.ts";

/** The app's own offline page, "not found" page and missing image. */
export const fallbacks: Feature = {
  standIn({ purpose, shelf }, { kind, response }) {
    if (kind === "failed" && purpose === "page") return standIn(settings.offline, STATUS.unavailable);
    if (kind === "failed" && purpose === "image") return standIn(settings.image, STATUS.ok);
    const isMissingPage = purpose === "page" && shelf && response?.status === STATUS.notFound;
    return isMissingPage ? standIn(settings.notFound, STATUS.notFound) : undefined;
  },
};
