import type { Feature } from "./exchange.ts";
import { warnOnce } from "./faults.ts";
import { isPushEndpoint } from "./push-endpoint.ts";
import { type VapidKeys, vapidKeys } from "./push-keys.ts";
import { checkMessage, type PushMessage, payloadFor } from "./push-message.ts";
import { pushRoutes } from "./push-routes.ts";
import { findSubscriptions, getSubscription, removeSubscription, type Subscription } from "./push-subscriptions.ts";
import { settings } from "./settings.ts";
import { keyArrival } from "./stamp-key.ts";
import { chooseStore } from "./store.ts";
import { PRIVATE, stampOf } from "./viewer.ts";

export interface PushResult {
  endpoint: string;
  /** "gone": the browser has ended the subscription, so it was deleted. After "failed", it is kept. */
  status: "sent" | "gone" | "failed";
  /** The push service's HTTP status, if it answered. */
  code?: number;
  error?: string;
}

interface WebPush {
  generateRequestDetails(to: Subscription, payload: string, options: object): { headers: object; body: Buffer };
}

/** Node has had `fetch` since 18, but its types only since @types/node 20.8. */
interface WithFetch {
  fetch(url: string, options: object): Promise<{ ok: boolean; status: number; text(): Promise<string> }>;
}

const AT_ONCE = 10;
const TIMEOUT = 10_000;
// Not named in the import, so that the app compiles and starts without the package or its types.
const LIBRARY = "web-push";

async function loadLibrary(): Promise<WebPush> {
  try {
    const loaded = await import(LIBRARY);
    return loaded.default ?? loaded;
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test(`${(error as { code?: string }).code}`)) throw error;
    throw new Error(`Sending a push message needs the ${LIBRARY} package: npm install ${LIBRARY}`);
  }
}

function subjectFor({ origin }: Subscription): string {
  const isPublic = /^https:\/\/[^:]+\./.test(origin);
  return settings.push?.subject ?? (isPublic ? origin : "mailto:push@localhost");
}

function sender(library: WebPush, keys: VapidKeys, message: PushMessage, viewer?: string) {
  return async (id: string, to: Subscription): Promise<PushResult> => {
    const { endpoint } = to;
    try {
      if (!isPushEndpoint(endpoint, settings.push?.hosts ?? [])) throw new Error("Its host is no longer allowed");
      const { headers, body } = library.generateRequestDetails(to, payloadFor(message, to.origin, viewer), {
        vapidDetails: { ...keys, subject: subjectFor(to) },
        TTL: message.ttl ?? 86_400,
        urgency: message.urgency,
      });
      const response = await (globalThis as unknown as WithFetch).fetch(endpoint, {
        method: "POST",
        headers,
        body: new Uint8Array(body),
        // A redirect could lead to any address.
        redirect: "manual",
        signal: AbortSignal.timeout(TIMEOUT),
      });
      const code = response.status;
      const said = (await response.text().catch(() => "")).trim().slice(0, 200);
      if (response.ok) return { endpoint, status: "sent", code };
      if (code !== 404 && code !== 410) return { endpoint, status: "failed", code, error: `${code} ${said}`.trim() };
      await removeSubscription(id);
      return { endpoint, status: "gone", code };
    } catch (error) {
      return { endpoint, status: "failed", error: String((error as { cause?: unknown }).cause ?? error) };
    }
  };
}

async function sendToEach(message: PushMessage, viewer?: string): Promise<PushResult[]> {
  checkMessage(message, viewer);
  const send = sender(await loadLibrary(), vapidKeys(), message, viewer);
  // In a script, store() may have a whole app to import, so it is not hurried.
  await chooseStore();
  const waiting = await findSubscriptions(viewer ? `${viewer}-` : "");
  const results: PushResult[] = [];
  const work = async (): Promise<void> => {
    for (let id = waiting.pop(); id; id = waiting.pop()) {
      // Read at the last moment: its owner may sign out during a long run.
      const subscription = await getSubscription(id);
      if (subscription) results.push(await send(id, subscription));
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return results;
}

/** To each browser where this person is signed in and subscribed. `viewer` is as `viewer()` in the hooks file gives it. */
export async function sendPush(viewer: string | number, message: PushMessage): Promise<PushResult[]> {
  if ((!viewer && viewer !== 0) || String(viewer) === "[object Object]") {
    throw new TypeError("sendPush needs a person's id. To reach everyone, use sendPushToAll.");
  }
  if (stampOf(viewer) === PRIVATE) await keyArrival();
  return sendToEach(message, stampOf(viewer));
}

/** To every subscription, signed in or not. */
export const sendPushToAll = (message: PushMessage): Promise<PushResult[]> => sendToEach(message);

export const push: Feature = pushRoutes;

// Once the app has had the chance to load its .env file.
setImmediate(() => {
  try {
    vapidKeys();
  } catch (error) {
    warnOnce((error as Error).message);
  }
});
