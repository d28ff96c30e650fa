import { credentialsIn } from "./credentials.ts";
import type { Exchange } from "./exchange.ts";
import { tellingCookies } from "./identity.ts";
import { conflict, held } from "./outbox-answers.ts";
import { ANONYMOUS, type Asker, PRIVATE, reportTooEarly, whoAsks } from "./viewer.ts";

// A replay names whoever made it in PWA-Viewer, and runs only if that is who is asking now.

/** Answers a replay that must not run. */
export function refuseOthers(exchange: Exchange, { stamp }: Asker, madeBy: string): boolean {
  if (stamp === PRIVATE) {
    // Any other cause has been logged where it arose.
    if (!exchange.identified) reportTooEarly();
    return held(exchange);
  }
  // A bearer token was stored with the write, so it is its maker's.
  const bearsToken = stamp === ANONYMOUS && exchange.request.headers.authorization;
  return stamp !== madeBy && !bearsToken && conflict(exchange, "other-viewer");
}

/** Whether middleware that ran after our step has shown that `earlier` was wrong. */
export function signedInSince(exchange: Exchange, earlier: Asker): boolean {
  const { request, hadSession } = exchange;
  if (credentialsIn(request.headers) || tellingCookies(request).length === 0) return false;
  const mayBeWrong = earlier.stamp === ANONYMOUS || (!hadSession && request.session);
  if (!mayBeWrong || whoAsks(exchange).stamp === earlier.stamp) return false;
  reportTooEarly();
  return true;
}
