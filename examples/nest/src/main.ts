import { join } from "node:path";
import { NestFactory } from "@nestjs/core";
import type { NestExpressApplication } from "@nestjs/platform-express";
import flash from "connect-flash";
import { csrfSync } from "csrf-sync";
import session from "express-session";
import passport from "passport";
import { AppModule } from "./app.module";
import { ToSignIn } from "./auth";
import { SessionFiles } from "./sessions";

async function bootstrap() {
  const app = await NestFactory.create<NestExpressApplication>(AppModule, { logger: ["error", "warn"] });
  app.useStaticAssets(join(__dirname, "..", "public"));
  app.setBaseViewsDir(join(__dirname, "..", "views"));
  app.setViewEngine("ejs");

  const store = new SessionFiles();
  app.use(session({ secret: "only-for-the-demo", store, resave: false, saveUninitialized: false }));
  app.use(passport.session(), flash());
  app.useBodyParser("urlencoded");
  app.use(csrfSync({ getTokenFromRequest: (req) => req.body?._csrf }).csrfSynchronisedProtection);
  app.useGlobalFilters(new ToSignIn());

  await app.listen(process.env.PORT ?? 3000, "127.0.0.1");
}
void bootstrap();
