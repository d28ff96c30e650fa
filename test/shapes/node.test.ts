import { test } from "vitest";
import { encodeText } from "../../src/files/encoding.ts";
import { tempProject } from "../support/project.ts";
import { html, roundTrip, type Shape, tool } from "./round-trip.ts";

const VIEWS = { "views/index.ejs": html(), "public/site.css": "body {}" };
const node = (file) => [["node", file]];
const tsconfig = (options) =>
  JSON.stringify({
    compilerOptions: { strict: true, skipLibCheck: true, types: ["node"], outDir: "dist", ...options },
    include: ["src"],
  });

const SHAPES: Record<string, Shape> = {
  "Express 5: pages in template strings, one with another string inside its head": {
    start: node("app.js"),
    pages: ["/", "/more"],
    files: {
      "app.js": `const app = require("express")();
app.get("/", (req, res) => res.send(\`${html()}\`));
app.get("/more", require("./more"));
app.listen(process.env.PORT);`,
      "more.js": `module.exports = (req, res) => res.send(\`<html><head>
  \${req.query.a ? \`<meta charset="utf-8">\` : ""}
</head></html>\`);`,
    },
  },
  "Express 4: one var statement that adds routes, a /:id route and a catch-all": {
    deps: "oldest",
    start: node("app.js"),
    pages: ["/", "/7"],
    statuses: { "/a/b": 404 },
    files: {
      "app.js": `var express = require('express'), app = express(), routes = require('./routes')(app);
app.set('view engine', 'ejs');
app.use(function (req, res) { res.sendStatus(404); });
app.listen(process.env.PORT);`,
      "routes.js": "module.exports = (app) => app.get(['/', '/:id'], (req, res) => res.render('index'));",
    },
  },
  "Express 4: one chain, saved as Windows-1252 with CRLF": {
    deps: "oldest",
    start: node("index.js"),
    precached: "/site.css",
    files: {
      "index.js": encodeText({
        encoding: "windows-1252",
        bom: false,
        text: `// café\r\nconst express = require('express')\r\n\r\nexpress().use(express.static('public'))\r\n\t.set('view engine', 'ejs')\r\n\t.get('/', (req, res) => res.render('index'))\r\n\t.listen(process.env.PORT)`,
      }),
    },
  },
  "Express 5: strict routing stays strict, and sign-in guards the rest": {
    start: node("app.mjs"),
    pages: ["/login"],
    statuses: { "/login/": 302, "/": 302 },
    files: {
      "app.mjs": `import express from "express"
const site = new express()
site.set("view engine", "ejs")
site.enable("strict routing")
;[1].forEach(() => site.get("/login", (req, res) => res.render("index")))
import helmet from "helmet"
site.use(helmet(), (req, res) => res.redirect("/login"))
site.listen(process.env.PORT)
`,
    },
  },
  "Express 5: a factory in a subfolder with a space, and a sub-app": {
    start: node("mon café/server.js"),
    pages: ["/", "/admin"],
    files: {
      "mon café/package.json": '\ufeff{ "type": "module" }',
      "mon café/server.js": 'import { make } from "./app.js";\nmake().listen(process.env.PORT);\n',
      "mon café/views/index.ejs": html(),
      "mon café/app.js": `import express from "express";
const admin = express().get("/", (req, res) => res.render("index"));
export function make() {
  const app = express();
  app.set("view engine", "ejs").set("views", import.meta.dirname + "/views");
  admin.set("views", app.get("views"));
  app.use("/admin", admin);
  return app.get("/", (req, res) => res.render("index"));
}
`,
    },
  },
  "Express 5: a TypeScript class field, compiled to CommonJS and run directly": {
    compile: true,
    start: [...node("dist/app.js"), [tool("tsx"), "src/app.ts"], [tool("ts-node"), "src/app.ts"]],
    precached: "/site.css",
    files: {
      "package.json": "{}",
      "tsconfig.json": tsconfig({ module: "commonjs", target: "es2016", esModuleInterop: true, rootDir: "src" }),
      "src/app.ts": `import path from "path";
import express, { Application } from "express";

class Site {
  readonly app: Application = express();

  constructor() {
    this.app.set("view engine", "ejs");
    this.app.use(express.static(path.join(__dirname, "../public")));
    this.app.get("/", (_req, res) => res.render("index"));
  }
}
new Site().app.listen(process.env.PORT);
`,
    },
  },
  "Express 5: import syntax in a package with no type, serving a plain page from its own folder": {
    start: node("index.js"),
    files: {
      "package.json": "{}",
      "index.html": html(),
      "index.js":
        'import express from "express";\nconst app = express();\napp.use(express.static("."));\napp.listen(process.env.PORT);\n',
    },
  },
  "Fastify 4: called as it is required, with static files at the root": {
    deps: "oldest",
    start: node("server.js"),
    pages: ["/", "/7"],
    precached: "/site.css",
    files: {
      "server.js": `const server = require("fastify")({
  logger: false,
});
server.register(require("@fastify/static"), { root: __dirname + "/public" });
server.register(require("@fastify/view"), { engine: { ejs: require("ejs") }, root: "views" });
server.get("/", (request, reply) => reply.view("index.ejs"));
server.get("/:id", (request, reply) => reply.view("index.ejs"));
server.listen({ port: process.env.PORT });
`,
    },
  },
  "Fastify 5: a TypeScript factory with a sign-in hook, compiled to ES modules below dist/src": {
    compile: true,
    start: node("dist/src/main.js"),
    statuses: { "/private": 401 },
    files: {
      "package.json": '{ "type": "module" }',
      "base.json": tsconfig({ module: "nodenext", target: "es2022", verbatimModuleSyntax: true, rootDir: "." }),
      "tsconfig.json": '{ "extends": "./base.json", "compilerOptions": { "noUncheckedIndexedAccess": true } }',
      "src/main.ts": 'import { build } from "./app.js";\n(await build()).listen({ port: Number(process.env.PORT) });\n',
      "src/app.ts": `import view from "@fastify/view";
import { type FastifyInstance, fastify } from "fastify";
import { createRequire } from "node:module";

export async function build(): Promise<FastifyInstance> {
  const app = fastify();
  await app.register(view, { engine: { ejs: createRequire(import.meta.url)("ejs") }, root: "views" });
  app.addHook("onRequest", async (request, reply) => (request.url === "/" ? undefined : reply.code(401).send()));
  app.get("/", (_request, reply) => reply.view("index.ejs"));
  return app;
}
`,
    },
  },
};

test.each(Object.entries(SHAPES))("%s", (_, shape) =>
  roundTrip(tempProject({ ...VIEWS, ...shape.files }, shape.deps), shape),
);
