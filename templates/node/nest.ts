import type { FastifyInstance } from "fastify";
import { handleEarly, proceed } from "./core.ts";
import { openExchange } from "./exchange.ts";
import { pwa as fastifyPlugin } from "./fastify.ts";
import { reportInternal, warnOnce } from "./faults.ts";
import { field } from "./identity.ts";
import { afterModules, type ExpressAdapter, type Middleware, mountOnExpress } from "./nest-express.ts";

/** What `NestFactory.create` gives. */
export interface NestApp {
  getHttpAdapter(): { getType(): string; getInstance(): unknown };
}

/** List it behind your sign-in middleware if `viewer()` relies on more than the session and Passport. Express only. */
export const afterSignIn: Middleware = afterModules;

const ownFiles: Middleware = (req, res, next) =>
  proceed(req.method === "GET" && handleEarly(openExchange(req, req, res)), next);

function mountOnFastify(instance: FastifyInstance & { use?(middleware: Middleware): unknown }): void {
  // Until Nest 11, the hook that runs the app's middleware is there before ours.
  instance.use?.(ownFiles);
  // Registered, it would load only after Nest has added the routes.
  fastifyPlugin(instance).catch(reportInternal);
}

/** Call straight after `NestFactory.create`: `pwa(app)`. */
export function pwa(app: NestApp): void {
  try {
    const adapter = app.getHttpAdapter();
    const type = adapter.getType();
    // Nest has no public way to ask for the global prefix.
    const prefix = (): string => String(field(field(app, "config"), "globalPrefix") ?? "");
    if (type === "express") mountOnExpress(adapter as ExpressAdapter, prefix);
    else if (type === "fastify") mountOnFastify(adapter.getInstance() as FastifyInstance);
    else
      warnOnce(`Nest's "${type}" adapter is not supported, so the app will not work offline. Use Express or Fastify.`);
  } catch (error) {
    reportInternal(error);
  }
}
