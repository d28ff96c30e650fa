import { credentialsIn } from "./credentials.ts";
import type { Exchange, Feature } from "./exchange.ts";
import { clearFault } from "./faults.ts";
import { conflict, held, mismatch, refuse, repeat, stamped, unavailable } from "./outbox-answers.ts";
import { catchUp, recordLater } from "./outbox-backlog.ts";
import { type WatchedBody, watchBody } from "./outbox-body.ts";
import { capture, type Outcome } from "./outbox-capture.ts";
import { type Claim, isAlive, newClaim, parseRecord, type WriteRecord } from "./outbox-claims.ts";
import { fingerprintOf, isAnotherBody } from "./outbox-fingerprint.ts";
import { refuseOthers, signedInSince } from "./outbox-sender.ts";
import { findRecords, marks, reserve, shelfFor } from "./outbox-shelves.ts";
import { longDigest } from "./revisions.ts";
import { NO_SETTINGS, settings } from "./settings.ts";
import { checkStore, openStore, reportStoreFailure } from "./store.ts";
import { ANONYMOUS, type Asker, establishAsker, PRIVATE, viewerStamp } from "./viewer.ts";

// Runs each write once, however often its Idempotency-Key arrives.

interface Write {
  exchange: Exchange;
  key: string;
  asker: Asker;
  isReplay: boolean;
  /** Whether it may run even if it cannot be recorded: a first attempt, or a replay that never left before. */
  isNew: boolean;
}

type Settler = Pick<Claim, "settle">;

const ROUTES = new RegExp(settings.outbox?.routes ?? "(?!)");
const MAX_KEY_LENGTH = 255;
const RANDOM_KEY = /^[\da-f]{8}-[\da-f]{4}-[47][\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/i;
const SIGN_IN_PAGE = /(^|[/_-])((log|sign)[-_]?(in|on)|sessions?\/new|authorize|sso)(\.\w+)?\/?(\?|#|$)/i;

const bodies = new WeakMap<Exchange, WatchedBody | undefined>();

/** Anyone might choose a key that is not random, so it counts for its owner only. With no owner, it is `shared`. */
function identify(exchange: Exchange, key: string, asker: Asker): { id: string; owner: string; shared: boolean } {
  const credentials = credentialsIn(exchange.req.headers);
  const stamp = viewerStamp(exchange, asker);
  const owner = stamp === PRIVATE && credentials ? longDigest(credentials) : stamp;
  const random = RANDOM_KEY.test(key);
  const shared = !random && (owner === ANONYMOUS || owner === PRIVATE);
  return { id: longDigest(random ? key : `${owner} ${key}`), owner, shared };
}

const wasRefused = ({ status }: Outcome): boolean => status >= 400 || status === 307 || status === 308;

/** Either a gate turned it away, or the handler did its work and then asked for a sign-in. */
const ledToSignIn = (outcome?: Outcome): boolean =>
  outcome !== undefined && outcome.status >= 300 && SIGN_IN_PAGE.test(outcome.location);

function record({ exchange, key, asker }: Write, claim: Settler, outcome?: Outcome): Promise<void> {
  if (!outcome) return claim.settle({ state: "lost" });
  if (wasRefused(outcome)) return claim.settle();
  const request = fingerprintOf(key, bodies.get(exchange)?.soFar());
  return claim.settle({ state: "done", outcome, request }, ledToSignIn(outcome) && !asker.recognised);
}

/** Passes the write to the app, under a claim or else unrecorded. */
async function run(write: Write, claim?: Settler): Promise<boolean> {
  const { exchange } = write;
  const { req, res } = exchange;
  let released = false;
  const release = async (): Promise<void> => {
    released = true;
    await claim?.settle().catch(reportStoreFailure);
  };
  // Node discards the unread body of a client that went while we waited, and the app would run without it.
  const hasBody = Number(req.headers["content-length"]) > 0 || "transfer-encoding" in req.headers;
  if (req.destroyed && !req.readableEnded && hasBody) {
    await release();
    return true;
  }
  res.setHeader("PWA-Outcome", "ran");
  if (claim) {
    capture(exchange, async (outcome) => {
      if (!released) await record(write, claim, outcome).catch(reportStoreFailure);
    });
  }
  if (write.isReplay) {
    exchange.lastCheck = () => signedInSince(exchange, write.asker) && release().then(() => held(exchange));
  }
  return false;
}

async function answerFromRecord({ exchange, key }: Write, { request }: WriteRecord, outcome: Outcome): Promise<true> {
  const differs = request && isAnotherBody(key, request, await bodies.get(exchange)?.readAll());
  return differs ? mismatch(exchange) : repeat(exchange, outcome);
}

const targetOf = ({ req, path }: Exchange): string => longDigest(`${req.method} ${path}`);

/** Stands in for a claim while the store is failing. */
function lateClaim({ exchange, key, asker }: Write): Settler | undefined {
  const { id, owner, shared } = identify(exchange, key, asker);
  if (shared) return undefined;
  return {
    async settle(result, asMark) {
      const shelf = asMark ? marks() : shelfFor(asker, owner);
      if (result) recordLater(shelf, id, { v: 1, owner, target: targetOf(exchange), ...result });
    },
  };
}

async function runOnce(write: Write): Promise<boolean> {
  const { exchange, key, asker } = write;
  const store = await openStore();
  await catchUp();
  const { id, owner, shared } = identify(exchange, key, asker);
  const shelf = shelfFor(asker, owner);
  const target = targetOf(exchange);
  // A key that is already in use for another method or path gets a record of its own.
  const aside = `${id}-${target}`;
  let place = (await findRecords(store, aside)).length === 0 ? id : aside;
  for (;;) {
    const claim = newClaim(store, shelf, place, { owner, target });
    const found = await claim.take().catch((error) => {
      if (!write.isNew) claim.cancel();
      throw error;
    });
    clearFault("store");
    if (found === undefined) return run(write, claim);
    if (shared && !write.isReplay) return run(write);

    const earlier = parseRecord(found);
    if (earlier.state === "withdrawn") return conflict(exchange, "withdrawn");
    // Someone else was sent to sign in, which leaves the key free for whoever did.
    if (earlier.owner !== owner && ledToSignIn(earlier.outcome)) place = longDigest(`after ${place}`);
    else if (earlier.owner !== owner) return conflict(exchange, "uncertain");
    else if (earlier.target !== target && place !== aside) place = aside;
    else if (earlier.outcome && !shared) return answerFromRecord(write, earlier, earlier.outcome);
    else if (earlier.holder && (await isAlive(store, earlier.holder))) return conflict(exchange, "pending");
    // The holder may have finished just before it went.
    else if ((await findRecords(store, place)).includes(found)) return conflict(exchange, "uncertain");
  }
}

async function takeWrite(exchange: Exchange, key: string): Promise<boolean> {
  if (key.length > MAX_KEY_LENGTH) return refuse(exchange, 400, "The Idempotency-Key is too long");
  const { "pwa-viewer": madeBy, "pwa-unsent": unsent } = exchange.req.headers;
  const asker = await establishAsker(exchange);
  if (madeBy && refuseOthers(exchange, asker, String(madeBy))) return true;
  const write = { exchange, key, asker, isReplay: Boolean(madeBy), isNew: !madeBy || unsent === "1" };
  try {
    return await runOnce(write);
  } catch (error) {
    reportStoreFailure(error);
    return write.isNew ? run(write, lateClaim(write)) : unavailable(exchange);
  }
}

/** Makes sure that a write which has not arrived never runs. */
async function withdraw(exchange: Exchange, key: string): Promise<boolean> {
  const asker = await establishAsker(exchange);
  const { id, owner, shared } = identify(exchange, key, asker);
  const shelf = asker.recognised ? shelfFor(asker, owner) : marks();
  const mark = JSON.stringify({ v: 1, state: "withdrawn" });
  try {
    const store = await openStore();
    const withdrawn = !shared && parseRecord((await reserve(store, shelf, id, mark)) ?? mark).state === "withdrawn";
    return stamped(exchange, 204, { "PWA-Outcome": withdrawn ? "withdrawn" : "kept" }, "");
  } catch (error) {
    reportStoreFailure(error);
    return unavailable(exchange);
  }
}

/** The key of a write to an outbox route. */
function keyOf({ req: { method = "", headers }, path }: Exchange): string | undefined {
  const key = headers["idempotency-key"];
  if (!key || !/^(POST|PUT|PATCH|DELETE)$/.test(method)) return undefined;
  // With the list of routes lost, a replay is still plainly ours.
  const isOurs = settings === NO_SETTINGS ? headers["pwa-viewer"] : ROUTES.test(settings.base + path);
  return isOurs ? String(key) : undefined;
}

export const outbox: Feature = {
  early(exchange) {
    if (keyOf(exchange)) bodies.set(exchange, watchBody(exchange.req));
    return undefined;
  },
  late(exchange) {
    const { method, headers } = exchange.req;
    if (exchange.path === "pwa/outbox" && method === "GET" && headers["pwa-withdraw"]) {
      return withdraw(exchange, String(headers["pwa-withdraw"]));
    }
    const key = keyOf(exchange);
    return key ? takeWrite(exchange, key) : undefined;
  },
  check: checkStore,
};
