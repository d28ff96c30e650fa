// Nest wraps the middleware that modules apply, so a session's cannot be recognised there as express-stack.ts does
// it. We watch for the session to appear instead.
import type { IncomingMessage, ServerResponse } from "node:http";
import { afterSignIn, prepare } from "./express.ts";
import { type ExpressApp, type Layer, layerFor, mountLate, signsIn, stackOf } from "./express-stack.ts";
import { field } from "./identity.ts";

export type Middleware = (req: IncomingMessage, res: ServerResponse, next: (error?: unknown) => void) => unknown;
type AddMiddleware = (path: string, middleware: Middleware) => unknown;

export interface ExpressAdapter {
  getType(): string;
  getInstance(): ExpressApp & { handle(...args: unknown[]): void };
  createMiddlewareFactory(method: unknown): AddMiddleware | Promise<AddMiddleware>;
}

const NEEDS_SESSION = /^\/pwa\/(viewer|outbox|push\/\w+)(\?|$)/;

const fromModules = new WeakSet<object>();
let mountedByHand = false;

export const afterModules: Middleware = (req, res, next) => {
  mountedByHand = true;
  afterSignIn(req, res, next);
};

const onceSignedIn: Middleware = (req, res, next) => {
  const session = field(req, "session");
  const awaitsPassport = field(field(session, "passport"), "user") !== undefined && !field(req, "user");
  if (session && !awaitsPassport && !mountedByHand) afterSignIn(req, res, next);
  else next();
};

function watched(middleware: Middleware): Middleware {
  const wrapper: Middleware = (req, res, next) =>
    middleware(req, res, (error) => (error ? next(error) : onceSignedIn(req, res, next)));
  fromModules.add(wrapper);
  return wrapper;
}

const isFromModule = (layer: Layer): boolean =>
  (layer.route?.stack ?? [layer]).some(({ handle }) => fromModules.has(handle));

/** Modules apply their middleware under the global prefix only, and some of our URLs need it. */
function underPrefix(prefix: string): Middleware {
  const start = prefix.replace(/^\/?(.+?)\/?$/, "/$1");
  return (req, _res, next) => {
    if (start !== "/" && NEEDS_SESSION.test(req.url ?? "")) req.url = start + req.url;
    next();
  };
}

function mountAmongModules(app: ExpressApp, withoutSignIn: unknown, prefix: string): boolean {
  const stack = stackOf(app);
  const marks = stack.map(isFromModule);
  const [first, end] = [marks.indexOf(true), marks.lastIndexOf(true) + 1];
  const own = stack.slice(0, end).filter((layer) => !isFromModule(layer));
  mountedByHand ||= own.some(({ handle }) => Object.is(handle, afterModules));
  // With no session, the late step comes after all the middleware.
  stack.splice(end, 0, layerFor(app, afterSignIn));
  stack.splice(first, 0, layerFor(app, underPrefix(prefix)));
  for (const { route } of own) route?.stack.unshift(layerFor(app, withoutSignIn));
  const signIn = own.filter(signsIn).pop();
  if (signIn) stack.splice(stack.indexOf(signIn) + 1, 0, layerFor(app, onceSignedIn));
  return signIn !== undefined;
}

export function mountOnExpress(adapter: ExpressAdapter, prefix: () => string): void {
  const createFactory = adapter.createMiddlewareFactory.bind(adapter);
  adapter.createMiddlewareFactory = async (method) => {
    const add = await createFactory(method);
    return (path, middleware) => add(path, watched(middleware));
  };

  // Only at the first request: Express reads its router's settings at the first `use`, and the app has yet to make them.
  const app = adapter.getInstance();
  const { handle } = app;
  app.handle = (...args) => {
    app.handle = handle;
    prepare(app, (_app, first, _late, withoutSignIn) => {
      const layer = layerFor(app, first);
      const stack = stackOf(app);
      // Express 4 sets a request up in two layers of its own.
      stack.splice(app._router ? 2 : 0, 0, layer);
      return stack.some(isFromModule)
        ? mountAmongModules(app, withoutSignIn, prefix())
        : mountLate(app, first, afterModules, withoutSignIn);
    });
    app.handle(...args);
  };
}
