import type { IncomingHttpHeaders } from "node:http";
import { remembered } from "./identity.ts";

const CREDENTIAL =
  /auth(?!ority)|token|jwt|bearer|session|credential|passw|(api|access|app|client|secret)[-_]?(key|secret)|(remote|forwarded)[-_](user|email)|^x[-_]user([-_]?(id|name|email))?$/;
// Tokens that name no person: against forgery or robots, or added to every request by the host.
const IMPERSONAL = /[cx]srf|verification[-_]?token|authenticity|captcha|^sec-|^x-vercel-|^x-amz-/;

const isCredential = remembered((name) => CREDENTIAL.test(name) && !IMPERSONAL.test(name));

/** The values of the headers, cookies apart, that may say who is asking. Empty if there are none. */
export function credentialsIn(headers: IncomingHttpHeaders): string {
  if (headers.authorization) return headers.authorization;
  const names = Object.keys(headers).filter((name) => isCredential(name) && headers[name]);
  return names
    .sort()
    .map((name) => `${name}: ${headers[name]}`)
    .join("\n");
}
