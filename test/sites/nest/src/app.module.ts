import { join } from "node:path";
import { type MiddlewareConsumer, Module } from "@nestjs/common";
import { ServeStaticModule } from "@nestjs/serve-static";
import flash from "connect-flash";
import cookieParser from "cookie-parser";
import { doubleCsrf } from "csrf-csrf";
import session from "express-session";
import passport from "passport";
import site from "../site.cjs";
import { AppController } from "./app.controller.js";
import { AnyPassword, Serializer } from "./session.js";

const { doubleCsrfProtection } = doubleCsrf({
  getSecret: () => "test",
  getSessionIdentifier: (req) => req.session.id,
  getCsrfTokenFromRequest: (req) => req.headers["x-csrf-token"] ?? req.body?._csrf,
  cookieName: "csrf",
  cookieOptions: { secure: false },
});

@Module({
  imports: [
    ServeStaticModule.forRoot({
      rootPath: join(import.meta.dirname, "..", "static"),
      serveRoot: "/static",
      serveStaticOptions: { maxAge: "1y" },
    }),
  ],
  controllers: [AppController],
  providers: [AnyPassword, Serializer],
})
export class AppModule {
  // Here rather than in main.ts, where it would be Express as ever.
  configure(consumer: MiddlewareConsumer) {
    const store = Object.assign(new session.Store(), site.sessions);
    const sessions = session({ secret: "test", store, resave: false, saveUninitialized: true });
    consumer.apply(cookieParser(), sessions, passport.session(), flash(), doubleCsrfProtection).forRoutes("{*path}");
  }
}
