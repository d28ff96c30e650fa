import type { IncomingMessage, ServerResponse } from "node:http";
import { handleEarly, handleLate, handleLeaving, proceed } from "./core.ts";
import { type Exchange, openExchange } from "./exchange.ts";
import { beforeHead } from "./express-head.ts";
import { type ExpressApp, guardHandlers, mountLate } from "./express-stack.ts";
import { reportInternal } from "./faults.ts";

type Next = (error?: unknown) => void;
type Tracked = Exchange & { handledLate?: boolean };

// On the request itself: a WeakMap entry that points back at its key is slow to collect.
const EXCHANGE = Symbol("pwa.exchange");
type Carrier = IncomingMessage & { [EXCHANGE]?: Tracked };

const SCRATCH = Symbol("pwa.scratch");

const hasSessions = new WeakMap<ExpressApp, boolean>();

function beforeHandler(req: Carrier, _res: ServerResponse, next: Next): void {
  proceed(req[EXCHANGE]?.lastCheck?.() ?? false, next);
}

function withoutSignIn(req: Carrier, res: ServerResponse, next: Next): void {
  const exchange = req[EXCHANGE];
  const first = exchange && !exchange.handledLate;
  if (exchange) exchange.handledLate = true;
  const answered = first ? handleLate(exchange) : false;
  const restoreFlash = first ? exchange.restoreFlash : undefined;
  if (restoreFlash) {
    // The session is saved by wrappers on these, and ours go outside them.
    for (const method of ["writeHead", "end"]) {
      const original = Reflect.get(res, method);
      Reflect.set(res, method, (...args: unknown[]) => {
        restoreFlash();
        return Reflect.apply(original, res, args);
      });
    }
  }
  proceed(answered, () => {
    if (first && exchange.lastCheck) guardHandlers(req, beforeHandler);
    next();
  });
}

/** Mounted for you behind the session middleware. Mount it yourself if `viewer()` relies on later middleware. */
export function afterSignIn(req: IncomingMessage, res: ServerResponse, next: Next): void {
  const exchange = (req as Carrier)[EXCHANGE];
  if (exchange) {
    exchange.identified = true;
    exchange.beforeSession = false;
  }
  withoutSignIn(req, res, next);
}

/** Finds the place for our late step. Nest has a way of its own. */
export function prepare(app: ExpressApp, mount = mountLate): void {
  try {
    hasSessions.set(app, mount(app, pwa, afterSignIn, withoutSignIn));
  } catch (error) {
    hasSessions.set(app, false);
    reportInternal(error);
  }
}

/**
 * Express changes the prototype of every request and response, after which V8 builds a new hidden class for each
 * property that is added, and looks up all the others afresh. Deleting one makes it use a plain table instead.
 */
function makeCheapToExtend(object: object): void {
  Reflect.set(object, SCRATCH, true);
  Reflect.deleteProperty(object, SCRATCH);
}

/** Mount before all other middleware: `app.use(pwa)`. */
export function pwa(req: IncomingMessage, res: ServerResponse, next: Next): void {
  makeCheapToExtend(req);
  makeCheapToExtend(res);
  const app: ExpressApp = Reflect.get(req, "app");
  if (!hasSessions.has(app)) prepare(app);
  const exchange = openExchange(req, req, res);
  exchange.beforeSession = hasSessions.get(app) === true;
  (req as Carrier)[EXCHANGE] = exchange;
  beforeHead(res, () => handleLeaving(exchange, res, (name, value) => res.setHeader(name, value)));
  proceed(handleEarly(exchange), next);
}
