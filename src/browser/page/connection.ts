import type { Trouble } from "../protocol.ts";
import { SECOND } from "../shared/time.ts";
import { emit, ownUrl, pwa, show } from "./state.ts";
import { ask, onNotice } from "./worker-link.ts";

const PING_TIMEOUT = 4 * SECOND;
const PAUSE = { step: SECOND / 2, longest: 10 * SECOND };
const BAD_GATEWAY = 502;

let timer: number | undefined;
let pause = 0;
let checking: Promise<void> | undefined;

async function findTrouble(): Promise<Trouble | undefined> {
  const signal = AbortSignal.timeout(PING_TIMEOUT);
  try {
    // Any answer but a gateway's error will do: a proxy that wants a sign-in is still a connection.
    return (await fetch(ownUrl("ping"), { signal, redirect: "manual" })).status < BAD_GATEWAY ? undefined : "gateway";
  } catch {
    return signal.aborted && navigator.onLine ? "slow" : "offline";
  }
}

async function ping(): Promise<void> {
  clearTimeout(timer);
  const trouble = await findTrouble();
  checking = undefined;
  pause = trouble ? Math.min(pause + PAUSE.step, PAUSE.longest) : 0;
  if (trouble) timer = setTimeout(() => document.hidden || checkConnection(), pause);
  show({ trouble });
  if (pwa.online === !trouble) return;
  pwa.online = !trouble;
  if (!trouble) ask("online");
  emit(trouble ? "offline" : "online");
}

/** Runs when something suggests a change, and repeats only while offline. */
export function checkConnection(): Promise<void> {
  checking ??= ping();
  return checking;
}

addEventListener("online", checkConnection);
addEventListener("offline", checkConnection);
document.addEventListener("visibilitychange", () => pwa.online || checkConnection());
onNotice(({ type }) => type === "connection" && checkConnection());
