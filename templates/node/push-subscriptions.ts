import { longDigest } from "./revisions.ts";
import { openStore, type Shelf } from "./store.ts";
import { ANONYMOUS } from "./viewer.ts";

export interface Subscription {
  endpoint: string;
  keys: { p256dh: string; auth: string };
  /** The site's address as that browser knows it. */
  origin: string;
}

export interface Stored extends Subscription {
  v: 1;
  /** When the browser last confirmed it. */
  at: number;
}

const DAY = 864e5;
const MAX_PER_VIEWER = 20;
const MAX_ANONYMOUS = 25_000;
const SUBSCRIPTIONS: Shelf = { name: "subscriptions", lifetime: 400 * DAY, limit: 50_000 };

/** Either half of an id can be searched for. */
export const subscriptionId = (stamp: string, endpoint: string): string => `${stamp}-${longDigest(endpoint)}`;

export const findSubscriptions = async (part: string): Promise<string[]> =>
  (await openStore()).find(SUBSCRIPTIONS, part);

export const removeSubscription = async (id: string): Promise<unknown> => (await openStore()).remove(SUBSCRIPTIONS, id);

export async function getSubscription(id: string): Promise<Stored | undefined> {
  const text = await (await openStore()).get(SUBSCRIPTIONS, id);
  try {
    const stored = JSON.parse(text ?? "");
    return stored.v === 1 ? stored : undefined;
  } catch {
    return undefined;
  }
}

export async function removeEndpoint(endpoint: string): Promise<void> {
  for (const id of await findSubscriptions(longDigest(endpoint))) await removeSubscription(id);
}

/** A person's least recently used browser gives way. Nobody else's does, so a flood cannot unsubscribe anyone. */
async function makeRoom(stamp: string): Promise<boolean> {
  const all = await findSubscriptions("");
  const theirs = all.filter((id) => id.startsWith(`${stamp}-`));
  if (stamp === ANONYMOUS) return theirs.length < MAX_ANONYMOUS && all.length < SUBSCRIPTIONS.limit;
  if (theirs.length < MAX_PER_VIEWER) return all.length < SUBSCRIPTIONS.limit;
  const dated = await Promise.all(theirs.map(async (id) => ({ id, at: (await getSubscription(id))?.at ?? 0 })));
  for (const { id } of dated.sort((a, b) => b.at - a.at).slice(MAX_PER_VIEWER - 1)) await removeSubscription(id);
  return true;
}

/** False if there is no room. A browser has one subscription, so this takes it from whoever had it before. */
export async function saveSubscription(stamp: string, subscription: Subscription): Promise<boolean> {
  const id = subscriptionId(stamp, subscription.endpoint);
  const known = await getSubscription(id);
  const text = (at: number): string => JSON.stringify({ v: 1, ...subscription, at });
  // Every page load confirms it.
  if (known && Date.now() - known.at < DAY && JSON.stringify(known) === text(known.at)) return true;
  if (!known) {
    await removeEndpoint(subscription.endpoint);
    if (!(await makeRoom(stamp))) return false;
  }
  await (await openStore()).put(SUBSCRIPTIONS, id, text(Date.now()));
  return true;
}
