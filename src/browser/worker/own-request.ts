import { header } from "./http.ts";
import { isOwnOrigin, parseUrl } from "./scope.ts";

/**
 * Whether one of the app's own pages started this request to the app. A form on any site can navigate here, and
 * sending that on from the worker would give it our origin and our SameSite cookies.
 */
export function isOwnRequest(request: Request): boolean {
  if (!isOwnOrigin(parseUrl(request.url))) return false;
  if (request.mode !== "navigate") return true;
  // A redirect through another site keeps the referrer, but turns Origin to "null".
  const origin = header(request, "Origin") || location.origin;
  return request.referrer.startsWith(`${location.origin}/`) && origin === location.origin;
}
