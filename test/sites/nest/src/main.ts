import { join } from "node:path";
import { NestFactory } from "@nestjs/core";
import type { NestExpressApplication } from "@nestjs/platform-express";
import { AppModule } from "./app.module.js";
import { Refusals } from "./guards.js";

async function bootstrap() {
  const app = await NestFactory.create<NestExpressApplication>(AppModule);
  app.setBaseViewsDir(join(import.meta.dirname, "..", "views"));
  app.setViewEngine("ejs");
  app.useGlobalFilters(new Refusals());
  await app.listen(process.env.PORT, "127.0.0.1");
}
await bootstrap();
