import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { nodeModules, repo, snapshot, tempProject, venvBin, writeFiles } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { succeed } from "../support/site.ts";
import { newWrite, read } from "./support.ts";

const FEATURES = {
  plain: [],
  outbox: ["--outbox", "/api/*"],
  push: ["--push"],
  both: ["--outbox", "/api/*", "--push"],
};
type Features = keyof typeof FEATURES;

const PRAGMAS = /^(?:\n?# ruff: noqa: PGH004\n(?:# (?:flake8|fmt|isort|pylint|mypy):.*\n)+|\/\/ @ts-nocheck\n)/m;

const FOREIGN_IMPORTS = `import ast, pathlib, sys
files, found = list(pathlib.Path().glob("*.py")), set()
for node in (node for file in files for node in ast.walk(ast.parse(file.read_text()))):
    if isinstance(node, (ast.Import, ast.ImportFrom)):
        names = [node.module] if getattr(node, "module", None) else [alias.name for alias in node.names]
        found |= {"." * getattr(node, "level", 0) + name.split(".")[0] for name in names}
print(*sorted(found - sys.stdlib_module_names - {"." + file.stem for file in files}))`;

async function passes(cwd: string, tool: string, ...args: string[]) {
  const { exitCode, all } = await execa(tool, args, { cwd, reject: false, all: true });
  expect(exitCode, all).toBe(0);
}

/** Several apps side by side, so that each tool starts only once. */
async function generateAll(apps: Record<string, [Features, Record<string, string>]>) {
  const root = tempProject();
  for (const [name, [features, files]] of Object.entries(apps)) {
    const dir = join(root, name);
    writeFiles(dir, { "index.html": "<html><head></head></html>", ...files });
    await succeed(dir, ["init", "--yes", "--name", name, "--layout", "index.html", ...FEATURES[features]]);
    // Users' tools are asked to pass over this code. Ours must not.
    for (const [path, text] of Object.entries(snapshot(join(dir, "pwa")))) {
      if (PRAGMAS.test(text)) writeFileSync(join(dir, "pwa", path), text.replace(PRAGMAS, ""), "latin1");
    }
  }
  return root;
}

describe("Python", () => {
  const app = (extra = "") => ({ "app.py": `from flask import Flask, session\napp = Flask(__name__)\n${extra}` });
  const django = (middleware = "") => ({
    "manage.py": read(repo, "test/server/apps/django/manage.py"),
    "settings.py": `ROOT_URLCONF = "urls"\nMIDDLEWARE = [${middleware}]\n`,
  });
  const fastapi = (extra = "") => ({ "main.py": `from fastapi import FastAPI\napp = FastAPI()\n${extra}` });
  let root: string;
  let folders: string[];
  beforeAll(async () => {
    root = await generateAll({
      plain: ["plain", app()],
      outbox: ["outbox", app('session["user_id"] = 1\n')],
      push: ["push", app("from flask_login import LoginManager, login_user\nLoginManager(app)\n")],
      both: ["both", app()],
      django_auth: ["both", django('"django.contrib.auth.middleware.AuthenticationMiddleware"')],
      django_session: ["plain", { ...django(), "views.py": 'request.session["user_id"] = 1\n' }],
      django_none: ["plain", django()],
      fastapi_session: ["both", fastapi('request.session["user_id"] = 1\n')],
      fastapi_none: ["plain", fastapi()],
    });
    folders = readdirSync(root).map((name) => `${name}/pwa`);
  });

  test("passes ruff, as Python 3.9", async () => {
    const options = ["--no-cache", "--target-version", "py39", "--config", join(repo, "ruff.toml")];
    await passes(root, venvBin("ruff"), "check", ...options, "--exclude=*/pwa/push.py", ...folders);
    await passes(root, venvBin("ruff"), "format", "--check", ...options, ...folders);
  });

  test("passes mypy --strict", () => passes(root, venvBin("mypy"), "--strict", "--explicit-package-bases", ...folders));

  test("passes black and flake8", async () => {
    const withEverything = ["both/pwa", "django_auth/pwa", "fastapi_session/pwa"];
    const files = [...withEverything, ...folders.map((folder) => `${folder}/hooks.py`)];
    await passes(root, venvBin("black"), "--check", "--fast", "--diff", "--workers=1", ...files);
    await passes(
      root,
      venvBin("flake8"),
      "--max-line-length=88",
      "--extend-ignore=E203,E704",
      "--exclude=*/pwa/push.py",
      ...files,
    );
  });

  test("gives a project only its own framework's adapter", () => {
    const imported = (name: string) => {
      const code = Object.values(snapshot(join(root, name, "pwa"))).join("\n");
      return [...new Set(code.match(/(?<=^from )(flask|django|starlette|fastapi)\b/gm))];
    };
    expect(["both", "django_auth", "fastapi_session"].map(imported)).toEqual([["flask"], ["django"], ["starlette"]]);
  });

  test("has a core that imports only itself and the standard library", async () => {
    const core = join(repo, "templates/python");
    const { stdout } = await execa(venvBin("python"), ["-c", FOREIGN_IMPORTS], { cwd: core });
    // The two that are written for each project.
    expect(stdout).toBe(".features .hooks");
  });

  test("holds no code for a feature that is off", () => {
    const named = (name: string, pattern: RegExp) =>
      readdirSync(join(root, name, "pwa/runtime")).filter((f) => pattern.test(f));
    expect([named("plain", /store|outbox|push/), named("outbox", /push/), named("push", /outbox/)]).toEqual([
      [],
      [],
      [],
    ]);
  });
});

describe("Node", () => {
  const EXPRESS = `import express = require("express");
const app = express();
app.post("/api/notes", (_req, res) => void res.json(Math.random()));
app.listen(Number(process.env["PORT"]), "127.0.0.1");
`;
  const ESM = EXPRESS.replace('= require("express")', 'from "express"');
  const FASTIFY = 'import { fastify } from "fastify";\nconst app = fastify();\napp.get("/", async () => "");\n';
  const SEND = (path: string) =>
    `import { sendPush } from "./pwa/${path}";\nexport const sent = sendPush(1, { title: "Hello", url: "/" });\n`;
  const commonjs = { "package.json": "{}" };
  const esm = { "package.json": '{ "type": "module" }' };
  const session = 'import session from "express-session";\n(session as any).userId = 1;\n';
  let root: string;
  beforeAll(async () => {
    root = await generateAll({
      "cjs-both": ["both", { ...commonjs, "app.ts": EXPRESS, "send.ts": SEND("push") }],
      "cjs-plain": ["plain", { ...commonjs, "app.ts": FASTIFY }],
      "esm-outbox": ["outbox", { ...esm, "app.ts": `${session}${ESM}` }],
      "esm-push": ["push", { ...esm, "app.ts": FASTIFY, "send.ts": SEND("push.js") }],
      "js-cjs": ["both", { ...commonjs, "app.js": 'const app = require("express")();\nrequire("passport");\n' }],
      "js-esm": ["both", { ...esm, "app.js": FASTIFY }],
      "js-plain": ["plain", { ...esm, "app.js": FASTIFY }],
    });
  });

  test("passes Biome", async () => {
    const { formatter } = JSON.parse(read(repo, "biome.json"));
    const includes = ["*/pwa/*.js", "*/pwa/*.ts", "*/pwa/runtime/*.js", "*/pwa/runtime/*.ts"];
    writeFiles(root, { "biome.json": JSON.stringify({ formatter, assist: { enabled: false }, files: { includes } }) });
    await passes(
      root,
      join(repo, "node_modules/.bin/biome"),
      "ci",
      "--colors=off",
      "--error-on-warnings",
      ...readdirSync(root).filter((name) => name !== "biome.json"),
    );
  });

  const fussy = {
    exactOptionalPropertyTypes: true,
    noFallthroughCasesInSwitch: true,
    noImplicitOverride: true,
    noImplicitReturns: true,
    noPropertyAccessFromIndexSignature: true,
    noUncheckedIndexedAccess: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    declaration: true,
  };
  const five = () => join(nodeModules(), "typescript/bin/tsc");
  const latest = () => join(repo, "node_modules/.bin/tsc");

  async function compile(name: string, tsc: string, include: string[], options: object) {
    const compilerOptions = {
      strict: true,
      skipLibCheck: true,
      types: ["node"],
      rootDir: ".",
      noEmit: true,
      ...options,
    };
    writeFiles(root, { [`${name}.json`]: JSON.stringify({ compilerOptions, include }) });
    await passes(root, tsc, "-p", `${name}.json`);
  }

  test.each([
    ["nodenext", ["cjs-*/**/*", "esm-*/**/*"], { target: "esnext", module: "nodenext", ...fussy }],
    ["no-dom", ["esm-*/**/*"], { target: "es2022", lib: ["es2022"], module: "node16", verbatimModuleSyntax: true }],
    [
      "bundler",
      ["esm-*/**/*"],
      { target: "es2020", module: "esnext", moduleResolution: "bundler", erasableSyntaxOnly: true },
    ],
  ])("compiles under strict: %s", (name, include, options) => compile(name, latest(), include, options));

  test("compiles under TypeScript 5 to ES5 and CommonJS, and runs from the build folder", async () => {
    const options = { target: "es5", module: "commonjs", noEmit: false, rootDir: "cjs-both", outDir: "cjs-both/dist" };
    await compile("old", five(), ["cjs-both"], options);
    const dir = join(root, "cjs-both");
    const app = await startServer(dir, ["node", "dist/app.js"]);
    const write = newWrite(dir);
    const { body } = await write.send(app);
    expect(await write.replay(app)).toMatchObject({ outcome: "repeated", body });
  });
});
