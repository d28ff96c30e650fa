import { isWebKit } from "../shared/engine.ts";
import { header } from "./http.ts";
import { isOwnRequest } from "./own-request.ts";

// Where there is any worker, WebKit loses the body of a form that a 307 or 308 sends on to another URL.

let lastForm: { navigation: string; request: Request } | undefined;

async function sendWithBody({ url, referrer }: Request, original: Request): Promise<Response> {
  const headers = { Accept: header(original, "Accept"), "Content-Type": header(original, "Content-Type") };
  return fetch(url, { method: "POST", headers, body: await original.clone().blob(), referrer, redirect: "manual" });
}

/** Call with every request. Answers one whose body has been lost. */
export function mendMovedForm({ request, resultingClientId }: FetchEvent): Promise<Response> | undefined {
  if (!isWebKit || request.method !== "POST" || request.mode !== "navigate" || !isOwnRequest(request)) return;
  if (lastForm?.navigation === resultingClientId) return sendWithBody(request, lastForm.request);
  lastForm = resultingClientId ? { navigation: resultingClientId, request: request.clone() } : undefined;
}
