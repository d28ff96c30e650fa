import type { Exchange } from "../browser/traffic.ts";

/** Our server's word for whose answer this is. Empty if it did not say. */
export const stampOf = (exchange: Exchange | undefined): string => exchange?.headers["pwa-viewer"] ?? "";

export const isPersonal = (exchange: Exchange | undefined): boolean =>
  !["", "anonymous", "public"].includes(stampOf(exchange));
