import { digest } from "./digest.ts";
import { header } from "./http.ts";

// One URL can have several answers, depending on request headers. A saved copy notes which headers chose it.

const CREDENTIAL_HEADER = /auth|token|api-?key|secret|session|jwt|signature|password/;
const CSRF_HEADER = /[cx]srf|verification|authenticity/;

/** Tokens count whether or not the server lists them in Vary. */
const credentialsIn = (request: Request): string[] =>
  [...request.headers.keys()].filter((name) => CREDENTIAL_HEADER.test(name) && !CSRF_HEADER.test(name));

/** A digest, so that no token is stored. */
async function variantOf(request: Request, varying: string[]): Promise<string> {
  const names = [...new Set([...varying, ...credentialsIn(request)])].sort();
  const sent = names.filter((name) => !["", "*/*"].includes(header(request, name)));
  return sent.length > 0 ? digest(new Blob(sent.map((name) => `${name}: ${header(request, name)}\n`))) : "";
}

const namesIn = (list: string): string[] => list.toLowerCase().match(/[\w-]+/g) ?? [];

/** The headers to store with a copy. Only a script chooses its request headers; an element's are always the same. */
export async function describeVariant(response: Response, request?: Request): Promise<Record<string, string>> {
  if (!request || request.destination) return {};
  // The browser sets the others, and a worker sees them on some requests only.
  const chosen = namesIn(header(response, "Vary")).filter((name) => !/^(sec-|user-agent$|origin$)/.test(name));
  const varying = [...chosen, ...credentialsIn(request)];
  return { "PWA-Vary": varying.join(), "PWA-Variant": await variantOf(request, varying) };
}

export const suitsRequest = async (saved: Response, request: Request): Promise<boolean> =>
  header(saved, "PWA-Variant") === (await variantOf(request, namesIn(header(saved, "PWA-Vary"))));
