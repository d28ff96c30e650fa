import { describe, expect, test } from "vitest";
import { inspect } from "../../src/inspect/index.ts";
import { cli, snapshot, tempProject } from "../support/project.ts";
import { json, page } from "./support.ts";

const IMPORTS = "import { NestFactory } from '@nestjs/core';\nimport { AppModule } from './app.module';\n";
const main = (body = "") =>
  `${IMPORTS}async function bootstrap() {\n  const app = await NestFactory.create(AppModule);\n  ${body}\n  await app.listen(3000);\n}\n`;
const controller = (methods: string, path = "") => `@Controller(${path})\nexport class Pages {\n${methods}\n}\n`;
const PROJECT = {
  "package.json": json({ dependencies: { "@nestjs/core": "^11.0.0" } }),
  "tsconfig.json": json({ compilerOptions: { module: "commonjs", outDir: "./dist" } }),
  "src/main.ts": main(),
  "src/app.module.ts": "import './app.controller';\n",
  "src/app.controller.ts": controller("@Get() @Render('index') home() {}"),
  "views/index.ejs": page(),
  "public/site.css": "",
};
const inspected = (files, hints = {}) => inspect(tempProject({ ...PROJECT, ...files }), hints);

describe("wiring", () => {
  const TOP = `${IMPORTS}+import { pwa } from './pwa/index';\n`;

  // Written as the wired file, with "+" before each line of ours.
  test.each([
    [
      "bootstrap()",
      `${TOP}async function bootstrap() {\n  const app = await NestFactory.create<App>(\n    AppModule,\n    new FastifyAdapter(),\n  );\n+  pwa(app);\n  app.use(other);\n}\n`,
    ],
    [
      "then",
      `${TOP}NestFactory.create(AppModule).then(async (site) => {\n+  pwa(site);\n  await site.listen(1);\n});\n`,
    ],
    [
      "either of two",
      `${TOP}const app = secure\n  ? await NestFactory.create(AppModule, tls)\n  : await NestFactory.create(AppModule);\n+pwa(app);\n`,
    ],
    [
      "on an Express app of its own, beside a microservice",
      `import express from 'express';\n${TOP}const server = express();\nconst jobs = await NestFactory.createMicroservice(Jobs);\nconst app = (await NestFactory.create(AppModule, new ExpressAdapter(server))) as App;\n+pwa(app);\nserver.listen(1);\n`,
    ],
    [
      "our name is taken",
      `${IMPORTS}+import { pwa as setUpPwa } from './pwa/index';\nconst pwa = 1;\nconst app = await NestFactory.create(AppModule);\n+setUpPwa(app);\n`,
    ],
  ])("%s", async (name, marked) => {
    const dir = tempProject({ ...PROJECT, "src/main.ts": marked.replace(/^\+.*\n/gm, "") });
    const before = snapshot(dir);
    const { exitCode, all } = await cli(dir, ["init", "--yes"]);
    expect(exitCode, all).toBe(0);
    expect(snapshot(dir)["src/main.ts"].replace(/^.*pwa-scaffold.*\n/gm, "")).toBe(marked.replace(/^\+/gm, ""));
    if (name !== "our name is taken") return;
    expect((await cli(dir, ["generate", "--check"])).exitCode).toBe(0);
    await cli(dir, ["remove", "--yes"]);
    expect(snapshot(dir)).toEqual(before);
  });

  test("an app that is only a promise is left to the user, who is given the lines", async () => {
    const dir = tempProject({ ...PROJECT, "src/main.ts": `${IMPORTS}const app = NestFactory.create(AppModule);\n` });
    expect((await cli(dir, ["init", "--yes"])).all).toMatch(/line 3 is not awaited into a variable[\s\S]*pwa\(app\);/);
  });
});

describe("static folders", () => {
  const serveStatic = (call: string) => ({
    "src/app.module.ts": `@Module({ imports: [ServeStaticModule.${call}] }) class M {}`,
  });
  test.each([
    ["from dist/", { "src/main.ts": main("app.useStaticAssets(join(__dirname, '..', 'public'));") }, "/"],
    [
      "from dist/src/",
      { "src/main.ts": main("app.useStaticAssets(join(__dirname, '../../public'), { prefix: '/files/' });") },
      "/files",
    ],
    [
      "on Fastify, outside the global prefix",
      {
        "src/main.ts": main(
          "app.setGlobalPrefix('v1'); app.useStaticAssets({ root: resolve('public'), prefix: '/p' });",
        ),
      },
      "/p",
    ],
    ["by Express itself", { "src/main.ts": main("app.use('/a', express.static('public'));") }, "/a"],
    ["a module", serveStatic("forRoot({ rootPath: join(__dirname, '..', 'public'), serveRoot: '/s' })"), "/s"],
    [
      "a module's factory, under the global prefix",
      {
        ...serveStatic("forRootAsync({ useFactory: () => [{ rootPath: 'public', useGlobalPrefix: true }] })"),
        "src/main.ts": main("app.setGlobalPrefix('shop');"),
      },
      "/shop",
    ],
  ])("%s", async (_, files, url) => {
    expect((await inspected(files)).static).toEqual([{ dir: "public", url }]);
  });
});

describe("controllers", () => {
  const files = {
    "src/notes.controller.ts": controller(
      "@Get() @Render('index') list() {}\n@Post() add() {}\n@Post('login') enter() {}",
      "'notes'",
    ),
    "src/api.controller.ts": controller(
      "@Get() all() { return this.tasks.all(); }\n@Post() add(@Body() task) {}",
      "{ path: 'tasks' }",
    ),
    "views/index.ejs": page().replace("<body>", '<body><form method="post" action="/shop/notes"></form>'),
  };

  test("a global prefix moves the routes and the home page", async () => {
    expect(await inspected({ ...files, "src/main.ts": main("app.setGlobalPrefix('shop');") })).toMatchObject({
      startUrl: "/shop",
      writes: { routes: ["/shop/notes"], collections: ["/shop/tasks"] },
    });
  });

  test("but not those that it excludes", async () => {
    const prefix = "app.setGlobalPrefix('shop', { exclude: ['/', { path: 'tasks', method: RequestMethod.ALL }] });";
    const project = await inspected({ ...files, "src/main.ts": main(prefix) });
    expect([project.startUrl, project.writes.collections]).toEqual([undefined, ["/tasks"]]);
  });

  test("the templates that they render are pages, and e-mails beside the code are not", async () => {
    const mail = {
      "src/mail/mail.service.ts": "this.mailer.sendMail({ to, template: './welcome' });",
      "src/mail/templates/welcome.hbs": page(),
    };
    expect((await inspected(mail)).layouts).toEqual(["views/index.ejs"]);
  });
});

test("of several files that make an app, the one that nest-cli.json names is the entry", async () => {
  const files = { "nest-cli.json": json({ entryFile: "web" }), "src/web.ts": main() };
  expect(await inspected(files)).toMatchObject({ framework: "nest", entry: "src/web.ts" });
});

test("an adapter that we cannot run on is refused", async () => {
  const files = { "src/main.ts": `import { NodeAdapter } from '@nestjs/platform-node';\n${main()}` };
  await expect(inspected(files)).rejects.toThrow(/platform-node, which is not supported/);
});

test.each([
  ["COPY --from=build /app/dist ./dist", ["Dockerfile:4"]],
  ["COPY --from=build /app/dist ./dist\nCOPY src/pwa ./src/pwa", []],
  ["COPY --from=build /app .", []],
])("an image made with %j", async (copies, places) => {
  const { warnings } = await inspected({ Dockerfile: `FROM node AS build\nCOPY . .\nFROM node\n${copies}\n` });
  expect(warnings.filter(({ message }) => /Dockerfile/.test(message)).map(({ where }) => where)).toEqual(places);
});
