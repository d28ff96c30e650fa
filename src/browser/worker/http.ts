import { SECOND } from "../shared/time.ts";

// What statuses and headers mean.

export const STATUS = {
  ok: 200,
  accepted: 202,
  noContent: 204,
  partialContent: 206,
  seeOther: 303,
  temporaryRedirect: 307,
  permanentRedirect: 308,
  badRequest: 400,
  unauthorized: 401,
  forbidden: 403,
  notFound: 404,
  requestTimeout: 408,
  gone: 410,
  rangeNotSatisfiable: 416,
  tooEarly: 425,
  tooManyRequests: 429,
  serverError: 500,
  badGateway: 502,
  unavailable: 503,
  gatewayTimeout: 504,
};

export const MEGABYTE = 1000 * 1000;

export const header = (message: { headers: Headers }, name: string): string => message.headers.get(name) ?? "";

export const isHtml = (response: Response): boolean => header(response, "Content-Type").includes("html");

export const isNoStore = (response: Response): boolean => /no-store/i.test(header(response, "Cache-Control"));

/** Whether the page holds a flash message: one that is meant to be seen once. */
export const showsFlash = (response: Response): boolean => response.headers.has("PWA-Flash");

/** A 502, 503 or 504 from something in front of the app. The app's own answers all have our stamp. */
export const isFromGateway = (response: Response): boolean =>
  response.status >= STATUS.badGateway && response.status <= STATUS.gatewayTimeout && !header(response, "PWA-Release");

/** A gateway's error that tells the person nothing, unlike a maintenance notice. */
export function isBareGatewayError(response: Response): boolean {
  const isPlanned = response.status === STATUS.unavailable && response.headers.has("Retry-After");
  return isFromGateway(response) && !(isPlanned && header(response, "Content-Length") !== "0");
}

/** Whether the browser would answer this with a password dialog. */
export const isChallenge = (response: Response): boolean =>
  response.status === STATUS.unauthorized &&
  /(^|,)\s*(Basic|Digest|Negotiate|NTLM)\b/i.test(header(response, "WWW-Authenticate"));

/** Whether a cache, the browser's or a shared one, may have given this answer without asking the app. */
export const mayBeFromCache = (response: Response): boolean =>
  /\bpublic\b|s-maxage|max-age="?0*[1-9]/i.test(header(response, "Cache-Control")) ||
  Date.parse(header(response, "Expires")) > Date.now() ||
  response.headers.has("Age");

/** When the server wants to be asked again, or 0 if it does not say. */
export function retryAfter(response: Response): number {
  const value = header(response, "Retry-After");
  return (/^\d+$/.test(value) ? Date.now() + Number(value) * SECOND : Date.parse(value)) || 0;
}

export const jsonResponse = (status: number, body: unknown, headers?: Record<string, string>): Response =>
  new Response(JSON.stringify(body), { status, headers: { "Content-Type": "application/json", ...headers } });

/** The same answer with more headers. Vary goes, since variants.ts does its job. */
export function rewrap(
  response: Response,
  extra: Record<string, string>,
  body: BodyInit | null = response.body,
): Response {
  if (response.type === "opaque") return response;
  const headers = new Headers(response.headers);
  for (const name of ["Vary", "Content-Encoding", "Content-Length"]) headers.delete(name);
  for (const [name, value] of Object.entries(extra)) headers.set(name, value);
  return new Response(body, { status: response.status, statusText: response.statusText, headers });
}
