import { ignore } from "../../shared/ignore.ts";
import { SECOND } from "../../shared/time.ts";
import type { Feature } from "../feature.ts";
import { ownUrl, sw } from "../scope.ts";
import { deleteMemo, readMemo, writeMemo } from "../storage.ts";
import { ANONYMOUS, currentViewer } from "../viewer.ts";

/** Somebody's wish to be notified in this browser. It outlasts a sign-out, so that it resumes on their return. */
interface Wish {
  owner: string;
  /** As the server last heard it. */
  endpoint: string;
}

interface PushAnswer {
  subscribed: boolean;
  viewer: string;
  publicKey: string;
  error?: string;
}

const PUSH_TIMEOUT = 15 * SECOND;

const readWish = async (): Promise<Wish | undefined> => (await readMemo("push"))?.json();

async function callPush(route: string, body?: object): Promise<PushAnswer> {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const init = { ...post, redirect: "manual", signal: AbortSignal.timeout(PUSH_TIMEOUT) } as const;
  const response = await fetch(ownUrl(`push/${route}`), init);
  const answer: PushAnswer | undefined = await response.json().catch(ignore);
  if (response.ok && answer) return answer;
  throw new Error(answer?.error ?? `The server answered ${response.status || "with a redirect"}`);
}

/** The browser's subscription for this key. One made with an earlier key can receive nothing, and is replaced. */
async function subscriptionFor(publicKey: string): Promise<PushSubscription> {
  const { pushManager } = sw.registration;
  const key = Uint8Array.from(atob(publicKey.replace(/-/g, "+").replace(/_/g, "/")), (char) => char.charCodeAt(0));
  const existing = await pushManager.getSubscription();
  if (existing && `${new Uint8Array(existing.options.applicationServerKey ?? key)}` === `${key}`) return existing;
  await existing?.unsubscribe();
  return pushManager.subscribe({ userVisibleOnly: true, applicationServerKey: key });
}

/** Tells the server of the subscription: for `owner` only or, with none, for whoever is signed in. */
async function register(owner?: string): Promise<void> {
  const post = (subscription: PushSubscription): Promise<PushAnswer> =>
    callPush("subscribe", { ...subscription.toJSON(), origin: location.origin, owner });
  const wish = await readWish();
  const first =
    (await sw.registration.pushManager.getSubscription()) ?? (await subscriptionFor((await callPush("key")).publicKey));
  let answer = await post(first);
  if (!answer.subscribed) return;
  const current = await subscriptionFor(answer.publicKey);
  const ended = new Set(
    [wish?.endpoint, first.endpoint].filter((endpoint) => endpoint && endpoint !== current.endpoint),
  );
  for (const endpoint of ended) await callPush("unsubscribe", { endpoint });
  // Also after ending one, since that clears the cookie by which the server notices a sign-out.
  if (ended.size > 0) answer = await post(current);
  if (!answer.subscribed) return;
  const next: Wish = { owner: answer.viewer, endpoint: current.endpoint };
  await writeMemo("push", new Response(JSON.stringify(next)));
}

async function syncPush(): Promise<void> {
  const wish = await readWish();
  if (wish) await register(wish.owner);
}

async function unsubscribePush(): Promise<void> {
  const subscription = await sw.registration.pushManager.getSubscription();
  const endpoint = subscription?.endpoint ?? (await readWish())?.endpoint;
  await subscription?.unsubscribe();
  await deleteMemo("push");
  // If the server is away, the push service tells it at the next message.
  if (endpoint) await callPush("unsubscribe", { endpoint }).catch(ignore);
}

async function isSubscribed(): Promise<boolean> {
  const owner = (await readWish())?.owner;
  const isTheirs = owner === ANONYMOUS || owner === (await currentViewer());
  return isTheirs && Boolean(await sw.registration.pushManager.getSubscription());
}

const PUSH_ACTIONS = { state: ignore, sync: syncPush, subscribe: () => register(), unsubscribe: unsubscribePush };

let pushTurn: Promise<unknown> = Promise.resolve();

/** One at a time. Gives the reason if it fails. */
function changePush(action: keyof typeof PUSH_ACTIONS): Promise<string | undefined> {
  const done = pushTurn.then(PUSH_ACTIONS[action]).then(ignore, (error) => String(error?.message ?? error));
  pushTurn = done;
  return done;
}

export const pushSubscription: Feature = {
  start() {
    sw.addEventListener("pushsubscriptionchange", (event) => (event as ExtendableEvent).waitUntil(changePush("sync")));
  },
  commands: {
    async push(action) {
      const error = await changePush(action);
      return { error, subscribed: await isSubscribed() };
    },
  },
  viewerChanged: () => void changePush("sync"),
};
