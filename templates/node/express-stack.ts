// We are mounted first, yet some of our work needs the session. The session middleware may be mounted in any
// file, so its place is found here, in the finished app, rather than by a second line for the user to keep right.

export interface Layer {
  name: string;
  handle: { stack?: Layer[] };
  route?: Route;
  /** Within a route. Undefined for all methods. */
  method?: string;
  /** Mounted at the root: `slash` in Express 5, `regexp.fast_slash` in Express 4. */
  slash?: boolean;
  regexp?: { fast_slash?: boolean };
}

interface Route {
  stack: Layer[];
}

export interface ExpressApp {
  use(handler: unknown): unknown;
  _router?: { stack: Layer[] };
  router: { stack: Layer[] };
}

interface Place {
  layer: Layer;
  stack: Layer[];
  atRoot: boolean;
}

// express-session, cookie-session and passport.session() by properties that they use, since bundlers rename functions.
const SIGN_IN_CODE = /\.session(Store|Options)\s*=[^=]|\.successReturnToOrRedirect\b/;
// A further hint, which also finds client-sessions and express-openid-connect. `guardHandlers` covers what both miss.
const SIGN_IN_NAME = /^(session|_cookieSession|clientSession|appSession|authenticate)(\$?\d+)?$/;
const MOUNTED_APP_CODE = /\.handle\([\s\S]*\.request\)[\s\S]*\.response\)/;

export const signsIn = ({ name, handle }: Layer): boolean =>
  SIGN_IN_CODE.test(String(handle)) || SIGN_IN_NAME.test(name);

const holdsRoutes = ({ route, handle }: Layer): boolean =>
  Boolean(route ?? handle.stack) || MOUNTED_APP_CODE.test(String(handle));

export const stackOf = (app: ExpressApp): Layer[] => (app._router ?? app.router).stack;

export function layerFor(app: ExpressApp, handler: unknown): Layer {
  app.use(handler);
  return stackOf(app).pop() as Layer;
}

function flatten(stack: Layer[], parentAtRoot = true): Place[] {
  return stack.flatMap((layer) => {
    const atRoot = parentAtRoot && !layer.route && Boolean(layer.slash ?? layer.regexp?.fast_slash);
    return [{ layer, stack, atRoot }].concat(
      Array.isArray(layer.handle.stack) ? flatten(layer.handle.stack, atRoot) : [],
    );
  });
}

/**
 * Mounts `afterSignIn` behind the last sign-in middleware or, with none, before the first route, unless the app
 * mounts it itself. Routes that come earlier get `withoutSignIn`. Returns whether sign-in middleware was found.
 */
export function mountLate(app: ExpressApp, first: unknown, afterSignIn: unknown, withoutSignIn: unknown): boolean {
  const top = stackOf(app);
  const all = flatten(top);
  const places = all.slice(all.findIndex(({ layer }) => layer.handle === first) + 1);
  const signIn = places.filter(({ layer, atRoot }) => atRoot && signsIn(layer)).pop();
  const byHand = places.find(({ layer }) => layer.handle === afterSignIn);
  const anchor = byHand ?? signIn;

  if (!anchor) {
    const route = top.findIndex(holdsRoutes);
    top.splice(Math.max(route, top.findIndex((layer) => layer.handle === first) + 1), 0, layerFor(app, afterSignIn));
    return false;
  }
  if (!byHand) anchor.stack.splice(anchor.stack.indexOf(anchor.layer) + 1, 0, layerFor(app, afterSignIn));
  const earlier = places.slice(0, places.indexOf(anchor));
  for (const { layer } of earlier) layer.route?.stack.unshift(layerFor(app, withoutSignIn));
  return !byHand;
}

/** Puts `guard` before the last handler of each route that this request reaches, in whichever router or sub-app. */
export function guardHandlers(req: { method?: string | undefined }, guard: unknown): void {
  let current: Route | undefined = Reflect.get(req, "route");
  const set = (route: Route | undefined): void => {
    current = route;
    if (!route?.stack) return;
    const last = route.stack.map(({ method }) => !method || method === req.method?.toLowerCase()).lastIndexOf(true);
    if (last < 0 || route.stack[last - 1]?.handle === guard) return;
    // A new list, since other requests may be part of the way through the old one.
    route.stack = route.stack.slice(0, last).concat(layerFor(Reflect.get(req, "app"), guard), route.stack.slice(last));
  };
  // Express sets this just before it runs a route.
  Object.defineProperty(req, "route", { get: () => current, set, configurable: true, enumerable: true });
}
