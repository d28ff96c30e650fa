// For Nest 9: CommonJS, a global prefix, and a gate in a module's middleware. ADAPTER and SESSION vary it.
import { Controller, Get, type MiddlewareConsumer, Module, Post, Query, Req } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { ExpressAdapter } from "@nestjs/platform-express";
import { FastifyAdapter } from "@nestjs/platform-fastify";

const onExpress = process.env.ADAPTER === "express";
const sessionInMain = process.env.SESSION === "main.ts";
const session = require("express-session")({ secret: "test", resave: false, saveUninitialized: false });
let runs = 0;

@Controller()
class Pages {
  @Get("enter")
  enter(@Req() req, @Query() query) {
    if (req.session) req.session.userId = query.name;
    return query;
  }

  @Post("api/notes")
  add() {
    return { runs: ++runs };
  }
}

function gate(req, res, next) {
  if (req.headers["x-pass"]) return next();
  res.statusCode = 403;
  res.end();
}

@Module({ controllers: [Pages] })
class AppModule {
  configure(consumer: MiddlewareConsumer) {
    if (onExpress) consumer.apply(...(sessionInMain ? [] : [session]), gate).forRoutes("*");
  }
}

async function bootstrap() {
  const app = await NestFactory.create(AppModule, onExpress ? new ExpressAdapter() : new FastifyAdapter());
  app.setGlobalPrefix("shop");
  if (onExpress) app.getHttpAdapter().getInstance().set("query parser", "simple");
  else app.use(gate);
  if (sessionInMain) app.use(session);
  await app.listen(process.env.PORT, "127.0.0.1");
}
bootstrap();
