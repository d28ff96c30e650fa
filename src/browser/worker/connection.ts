import { ignore } from "../shared/ignore.ts";
import { SECOND, within } from "../shared/time.ts";
import { header, isBareGatewayError, STATUS } from "./http.ts";
import { ownUrl, tell } from "./scope.ts";

// Silence is not failure: a busy server with one thread is as silent as a dead network, and answers no ping either.
// So we give up on silence only after a long time, and never while pings are answered.

/** How long a person looks at nothing before they get a saved page, which says so and offers the fresh one later. */
export const PAGE_PATIENCE = 8 * SECOND;
/** A script cannot be offered the real answer later, so it waits longer. */
export const SCRIPT_PATIENCE = 20 * SECOND;
/** Once one request has gone unanswered, the next need not each wait as long. */
const SHORT_PATIENCE = 3 * SECOND;
export const PING_TIMEOUT = 2 * SECOND;

let lastResult: "answered" | "failed" | "silent" = "answered";
let ping: Promise<boolean> | undefined;

export const isTroubled = (): boolean => lastResult !== "answered";

/** Pages check for themselves when told, so nobody polls while all is well. */
export function reportConnection(result: typeof lastResult): void {
  if (result !== "answered" || isTroubled()) tell({ type: "connection" });
  lastResult = result;
}

/** Aborted rather than abandoned: a hanging request would keep its connection and the HTTP cache's lock on its URL. */
export const probe = (name: string, ms: number, headers?: HeadersInit): Promise<Response | undefined> =>
  fetch(ownUrl(name), { headers, redirect: "manual", signal: AbortSignal.timeout(ms) }).catch(ignore);

/** Callers at the same moment share one ping. */
export function serverAnswers(): Promise<boolean> {
  ping ??= probe("ping", PING_TIMEOUT).then((response) => {
    ping = undefined;
    return response?.status === STATUS.noContent && Boolean(header(response, "PWA-Release"));
  });
  return ping;
}

/** Whether anything but a bare gateway is there. A busy server is waited for, as the request itself would wait. */
export async function serverIsReachable(): Promise<boolean> {
  const response = await probe("ping", lastResult === "silent" ? SHORT_PATIENCE : SCRIPT_PATIENCE);
  const isReachable = response !== undefined && !isBareGatewayError(response);
  reportConnection(isReachable ? "answered" : "failed");
  return isReachable;
}

/** The answer, or nothing once both it and a ping have been awaited for `patience`. */
export async function unlessSilent<Answer extends object>(
  answer: Promise<Answer>,
  patience: number,
): Promise<Answer | undefined> {
  let wait = lastResult === "silent" ? SHORT_PATIENCE : patience;
  for (;;) {
    const result = (await within(wait - PING_TIMEOUT, answer)) ?? (await Promise.race([answer, serverAnswers()]));
    if (result === false) break;
    if (result !== true) return result;
    wait = patience;
  }
  reportConnection("silent");
}
