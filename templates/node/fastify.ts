import type { FastifyInstance, FastifyReply, FastifyRequest, preHandlerHookHandler } from "fastify";
import { handleEarly, handleLate, handleLeaving, proceed } from "./core.ts";
import { type Exchange, openExchange } from "./exchange.ts";
import { settings } from "./settings.ts";
import { namesPerson, unnameIfShared } from "./stamps.ts";

const EXCHANGE = Symbol("pwa.exchange");
type Carrier = FastifyRequest & { [EXCHANGE]?: Exchange };

// Hooks do the answering. These routes bring requests within their reach when the app is itself a plugin, and
// the pattern keeps them from clashing with a route that the app has for the same file.
function claimUrls(app: FastifyInstance, prefix: string): void {
  const handler = (_request: FastifyRequest, reply: FastifyReply): void => reply.callNotFound();
  // `hide` keeps them out of the app's API documentation.
  const schema: object = { hide: true };
  app.route({ method: "GET", url: `${prefix}:pwaFile(^sw\\.js$|^manifest\\.json$)`, schema, handler });
  app.route({ method: ["GET", "POST"], url: `${prefix}pwa/*`, schema, handler });
}

/** The app's own `onSend` hooks run after ours, and may yet make the response one for a shared cache. */
function lookAgainAtHead(reply: FastifyReply): void {
  const { raw } = reply;
  const writeHead = raw.writeHead;
  raw.writeHead = (...args: unknown[]) => {
    unnameIfShared(reply, (name, value) => {
      reply.header(name, value);
      // A stream's headers have been copied there by now.
      if (raw.hasHeader(name)) raw.setHeader(name, value);
    });
    return Reflect.apply(writeHead, raw, args);
  };
}

const beforeHandler: preHandlerHookHandler = (request, reply, done) =>
  proceed((request as Carrier)[EXCHANGE]?.lastCheck?.() ?? false, done, () => reply.hijack());

/** Register before all other plugins: `app.register(pwa)`. */
export async function pwa(app: FastifyInstance): Promise<void> {
  app.decorateRequest(EXCHANGE, null);

  app.addHook("onRequest", (request: Carrier, reply, done) => {
    const exchange = openExchange(request, request.raw, reply.raw);
    request[EXCHANGE] = exchange;
    proceed(handleEarly(exchange), done, () => reply.hijack());
  });

  app.addHook("preHandler", (request: Carrier, reply, done) => {
    const exchange = request[EXCHANGE];
    // The not-found handler runs this hook a second time.
    const first = exchange && !exchange.identified;
    if (exchange) exchange.identified = true;
    proceed(first ? handleLate(exchange) : false, done, () => reply.hijack());
  });

  app.addHook("onSend", (request: Carrier, reply, _payload, done) => {
    const exchange = request[EXCHANGE];
    exchange?.restoreFlash?.();
    if (exchange) handleLeaving(exchange, reply, (name, value) => reply.header(name, value));
    if (namesPerson(reply.getHeader("pwa-viewer"))) lookAgainAtHead(reply);
    done();
  });

  app.addHook("onRoute", (route) => {
    if (route.method === "GET" || route.method === "HEAD") return;
    route.preHandler = [route.preHandler ?? [], beforeHandler].flat();
  });

  claimUrls(app, "/");
  if (settings.base !== "/" && !app.prefix) claimUrls(app, settings.base);
}

// What fastify-plugin would set, without the dependency: our hooks must reach the app's own routes.
Reflect.set(pwa, Symbol.for("skip-override"), true);
