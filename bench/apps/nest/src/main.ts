import { Controller, Get, Module, Render, Session } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import type { NestExpressApplication } from "@nestjs/platform-express";
import session from "express-session";
import helmet from "helmet";

@Controller()
class Tasks {
  @Get()
  @Render("index")
  index(@Session() { userId }: { userId?: number }) {
    return { user: userId };
  }

  @Get("json")
  json() {
    return { ok: true };
  }

  @Get("in")
  signIn(@Session() session: { userId?: number }) {
    session.userId = 1;
    return {};
  }
}

@Module({ controllers: [Tasks] })
class AppModule {}

async function bootstrap() {
  const app = await NestFactory.create<NestExpressApplication>(AppModule, { logger: false });
  app.setBaseViewsDir("views");
  app.setViewEngine("ejs");
  if (process.env.PEER === "on") app.use(helmet());
  app.use(session({ secret: "bench", resave: false, saveUninitialized: false }));
  await app.listen(Number(process.env.PORT), "127.0.0.1");
}
bootstrap();
