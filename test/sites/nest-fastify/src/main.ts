// This folder is laid over ../nest.
import { join } from "node:path";
import cookie from "@fastify/cookie";
import csrf from "@fastify/csrf-protection";
import flash from "@fastify/flash";
import session from "@fastify/session";
import { NestFactory } from "@nestjs/core";
import { FastifyAdapter, type NestFastifyApplication } from "@nestjs/platform-fastify";
import ejs from "ejs";
import site from "../site.cjs";
import { AppModule } from "./app.module.js";
import { Refusals } from "./guards.js";

async function bootstrap() {
  const app = await NestFactory.create<NestFastifyApplication>(AppModule, new FastifyAdapter());
  app.useStaticAssets({ root: join(import.meta.dirname, "..", "static"), prefix: "/static/", maxAge: "1y" });
  app.setViewEngine({ engine: { ejs }, templates: join(import.meta.dirname, "..", "views") });
  await app.register(cookie);
  await app.register(session, {
    secret: "a test secret of thirty-two letters",
    store: site.sessions,
    rolling: false,
    cookie: { secure: false },
  });
  await app.register(flash);
  await app.register(csrf, { sessionPlugin: "@fastify/session" });
  const fastify = app.getHttpAdapter().getInstance();
  fastify.addHook("preHandler", (request, reply, done) =>
    request.method === "POST" ? fastify.csrfProtection(request, reply, done) : done(),
  );
  app.useGlobalFilters(new Refusals());
  await app.listen(process.env.PORT, "127.0.0.1");
}
await bootstrap();
