import { describe, expect, test } from "vitest";
import { insertBlock } from "../../src/edits/blocks.ts";
import { frameworks } from "../../src/frameworks/index.ts";
import { tempProject } from "../support/project.ts";

function wire(name, entry, text, files = {}) {
  const root = tempProject({ ...files, [entry]: text });
  return frameworks[name].wire(text, { root, entry, module: frameworks[name].language.moduleStyle(root, entry) });
}

/** Cases are written as the wired file, with "+" before each line of ours. */
async function expectWired(name, entry, marked, files = {}) {
  const text = marked.replace(/^\+.*\n/gm, "");
  const { splices, reason } = await wire(name, entry, text, files);
  expect(reason).toBeUndefined();
  const wired = splices.reduceRight((result, splice) => insertBlock(result, splice).text, text);
  expect(wired.replace(/^.*pwa-scaffold.*\n/gm, "")).toBe(marked.replace(/^\+/gm, ""));
}

const REQUIRE = 'const express = require("express");\n+const { pwa } = require("./pwa/index.js");\n';
const IMPORT = 'import express from "express";\n+import { pwa } from "./pwa/index";\n';

describe("Express", () => {
  test.each([
    ["top level", `${REQUIRE}\nconst app = express(); // the app\n+app.use(pwa);\napp.use(other);\n`],
    ["new", `${REQUIRE}var site = new express();\n+site.use(pwa);\n`],
    ["exported as it is made", `${REQUIRE}module.exports = app = express();\n+app.use(pwa);\n`],
    ["only exported", `${REQUIRE}module.exports = express();\n+module.exports.use(pwa);\n`],
    [
      "a factory, with tabs",
      `${REQUIRE}function make() {\n\tconst app = express();\n+\tapp.use(pwa);\n\treturn app;\n}\n`,
    ],
    [
      "a member",
      `${REQUIRE}class A {\n  constructor() {\n    this.app = express();\n+    this.app.use(pwa);\n  }\n}\n`,
    ],
    ["a chain", `${REQUIRE}express()\n+  .use(pwa)\n  .use(other)\n  .listen(1);\n`],
    ["chained settings", `${REQUIRE}const app = express().disable("etag");\n+app.use(pwa);\n`],
    ["two that look alike", `${REQUIRE}const a = express();\n+a.use(pwa);\nconst b = express();\n+b.use(pwa);\n`],
    ["an import in a string", `${REQUIRE}const app = express();\n+app.use(pwa);\nsend(\`\nimport a from "a"\`);\n`],
    ["made twice", `${REQUIRE}var app = express();\n+app.use(pwa);\nvar app = express();\n+app.use(pwa);\n`],
    [
      "beside a sub-app",
      `${REQUIRE}const admin = express();\nconst site = express();\n+site.use(pwa);\nsite.use("/admin", admin);\n`,
    ],
    [
      "after settings that the first middleware would freeze",
      `${REQUIRE}const app = express();\napp.enable("strict routing");\napp.set("query parser", "simple");\n+app.use(pwa);\napp.use(other);\n`,
    ],
    [
      "one var statement, below a shebang and a directive",
      `#!/usr/bin/env node\n'use strict';\n+const { pwa } = require('./pwa/index.js');\nvar express = require('express'),\n    app = express(),\n    port = 1;\n+app.use(pwa);\n`,
    ],
    [
      "no semicolons, and a guarded parenthesis",
      "const express = require('express')\n+const { pwa } = require('./pwa/index.js')\nconst app = express()\n+app.use(pwa)\n;(async () => {})()\nrun()\n",
    ],
    [
      "a tracer that must load first, and a require further down",
      `require("dd-trace").init();\n${REQUIRE}const app = express();\n+app.use(pwa);\nconst late = require("./late");\n`,
    ],
    [
      "the name is taken",
      'const express = require("express");\n+const { pwa: pwaMiddleware } = require("./pwa/index.js");\nconst pwa = express();\n+pwa.use(pwaMiddleware);\n',
    ],
  ])("%s", (_, marked) => expectWired("express", "app.js", marked));

  test.each([
    ["typed and exported", `${IMPORT}export const app: express.Express = express() as Express;\n+app.use(pwa);\n`],
    ["a class field", `${IMPORT}@Service()\nclass A {\n  private app = express()\n+    .use(pwa)\n}\nstart();\n`],
    [
      "import = require",
      'import express = require("express");\n+import { pwa } from "./pwa/index";\nconst app = <App>express();\n+app.use(pwa);\n',
    ],
  ])("TypeScript: %s", (_, marked) => expectWired("express", "app.ts", marked));

  test.each([
    'const app = require("express")();\nrequire("./setup")(app);\napp.use(other);\n',
    'module.exports = require("express")();\n',
  ])("a router setting in another file is left to the user: %j", async (text) => {
    const setup = 'module.exports = (app) => {\n  app.enable("strict routing");\n};\n';
    expect(await wire("express", "app.js", text, { "setup.js": setup })).toMatchObject({
      reason: expect.stringContaining("setup.js:2"),
      lines: ['const { pwa } = require("./pwa/index.js");', "app.use(pwa);"],
    });
  });
});

describe("Fastify", () => {
  test.each([
    [
      "called as it is required",
      "app.js",
      '+const { pwa } = require("./pwa/index.js");\n// The server.\nconst f = require("fastify")({\n  logger: true,\n});\n+f.register(pwa);\n',
    ],
    [
      "a named import, awaited, with a type provider",
      "app.mts",
      'import { fastify as make } from "fastify";\n+import { pwa } from "./pwa/index.mjs";\nconst app = await make().withTypeProvider<P>();\n+app.register(pwa);\n',
    ],
    [
      "a plugin",
      "app.js",
      "'use strict'\nconst path = require('path')\n+const { pwa } = require('./pwa/index.js')\nmodule.exports = async function (server, opts) {\n+  server.register(pwa)\n  server.register(other)\n}\n",
    ],
    [
      "a plugin that starts with a parenthesis",
      "app.mjs",
      'import fp from "fastify-plugin"\n+import { pwa } from "./pwa/index.mjs"\nconst app = fp(async (f) => {\n+  f.register(pwa);\n  [a, b].forEach(f.register)\n})\nexport default app\n',
    ],
  ])("%s", (_, entry, marked) => expectWired("fastify", entry, marked));
});

describe("Flask", () => {
  const TOP = "from flask import Flask\n+from pwa import pwa_blueprint\n";
  const use = (name, indent = "") => `+${indent}${name}.register_blueprint(pwa_blueprint)\n`;

  test.each([
    ["top level", `${TOP}\napp: Flask = Flask(\n    __name__,  # a comment\n)  # another\n${use("app")}`],
    ["two names", `${TOP}application = app = Flask(__name__); app.debug = True\n${use("app")}`],
    [
      "a factory",
      `${TOP}def create_app():\n\tsite = Flask(__name__)\n${use("site", "\t")}\twith x:\n\t\treturn site\n`,
    ],
    [
      "a member",
      `${TOP}class A:\n    def __init__(self):\n        self.app = Flask("a")\n${use("self.app", "        ")}`,
    ],
    ["a subclass", `${TOP}class Site(Flask):\n    pass\napp = Site(__name__)\n${use("app")}`],
    [
      "a subclass that is never kept",
      `${TOP}class Site(Flask):\n    def __init__(self):\n        super().__init__("a")\n${use("self", "        ")}Site().run()\n`,
    ],
    ["returned as it is made", `${TOP}def make():\n    return Flask(__name__)\napp = make()\n${use("app")}`],
    [
      "both arms of an if",
      `${TOP}if x:\n    app = Flask("a")\n${use("app", "    ")}else:\n    app = Flask("b")\n${use("app", "    ")}`,
    ],
    ["beside a mounted app", `${TOP}api = Flask("a")\nsite = Flask("b")\n${use("site")}mount(site, {"/api": api})\n`],
    [
      "below __future__ and monkey-patching",
      `#!/usr/bin/env python\n"""Flask(__name__)"""\nfrom __future__ import annotations\nimport eventlet\neventlet.monkey_patch()\nimport flask as f\nimport os\n+from pwa import pwa_blueprint\napp = f.Flask(__name__)\n${use("app")}import views\n`,
    ],
    [
      "Flask imported in the factory",
      `def create_app():\n    from flask import Flask\n    app = Flask(__name__)\n+    from pwa import pwa_blueprint\n${use("app", "    ")}    return app\n`,
    ],
    [
      "syntax that the grammar lacks",
      `${TOP}n = 20.\ndef a():\n    with b() as (c, d):\n        yield\n    match c:\n        case str():\n            pass\napp = Flask(__name__)\n${use("app")}`,
    ],
    [
      "newer syntax than the grammar's, away from the app",
      `${TOP}class A[T = int]:\n    pass\n\n\napp = Flask(__name__)\n${use("app")}\n\ndef f[T = int](x: T):\n    pass\n`,
    ],
  ])("%s", (_, marked) => expectWired("flask", "app.py", marked));

  test.each([
    ["shop/__init__.py", "", {}, "from .pwa"],
    ["shop/app.py", "from .models import db\n", {}, "from .pwa"],
    ["shop/app.py", "import models\n", { "shop/models.py": "" }, "from pwa"],
    ["shop/app.py", "", {}, "if __spec__"],
    ["shop/app.py", "import models\n", { "shop/models.py": "", "shop/__init__.py": "" }, "if __spec__"],
    ["shop/__init__.py", 'if __name__ == "__main__":\n    pass\n', {}, "if __spec__"],
  ])("the import in %s with %j", async (entry, extra, files, expected) => {
    const { splices } = await wire("flask", entry, `from flask import Flask\n${extra}app = Flask(__name__)\n`, files);
    expect(splices[0].lines[0].slice(0, expected.length)).toBe(expected);
  });

  test.each([
    ["def create_app():\n    return Flask(__name__)\n", "not kept in a variable"],
    ["app = Flask(__name__) if x else None\n", "not kept in a variable"],
    ["settings = load(\n\n\n\n\napp = Flask(__name__)\n", "syntax error"],
    ["if x: app = Flask(__name__)\n", "a line of its own"],
  ])("%j is left to the user", async (code, reason) => {
    expect((await wire("flask", "app.py", `from flask import Flask\n${code}`)).reason).toContain(reason);
  });
});

describe("FastAPI and Starlette", () => {
  const FASTAPI = "from fastapi import FastAPI\n+from pwa import PwaMiddleware\n";
  test.each([
    ["top level", `${FASTAPI}app = FastAPI(\n    title="x",\n)\n+app.add_middleware(PwaMiddleware)\n`],
    [
      "a factory",
      `${FASTAPI}def make():\n    site = FastAPI()\n+    site.add_middleware(PwaMiddleware)\n    return site\n`,
    ],
    [
      "beside an app that it mounts",
      `${FASTAPI}app = FastAPI()\nsite = FastAPI()\n+site.add_middleware(PwaMiddleware)\nsite.mount("/api", app)\n`,
    ],
    [
      "Starlette",
      "from starlette.applications import Starlette\n+from pwa import PwaMiddleware\napp = Starlette(routes=[])\n+app.add_middleware(PwaMiddleware)\n",
    ],
  ])("%s", (_, marked) => expectWired("fastapi", "main.py", marked));
});

describe("Django", () => {
  const OURS = '"shop.pwa.PwaMiddleware"';
  const files = { "manage.py": 'os.environ.setdefault("DJANGO_SETTINGS_MODULE", "shop.settings")\n' };
  test.each([
    ["a list", `MIDDLEWARE = [  # in order\n+    ${OURS},\n    # first\n    "a",\n]\nMIDDLEWARE += ["b"]\n`],
    ["a tuple in single quotes", `MIDDLEWARE = (\n+\t'shop.pwa.PwaMiddleware',\n\t'a',\n)\n`],
    ["a sum", `CORE = [\n+    ${OURS},\n    "a",\n]\nMIDDLEWARE: list[str] = CORE + EXTRA\n`],
    ["one line", `MIDDLEWARE = ["a"]\n+MIDDLEWARE = [${OURS}, *MIDDLEWARE]\n`],
    ["a class", `class Base(Configuration):\n    MIDDLEWARE = [\n+        ${OURS},\n        "a",\n    ]\n`],
    [
      "both arms of an if",
      `if DEBUG:\n    MIDDLEWARE = [\n+        ${OURS},\n        "a",\n    ]\nelse:\n    MIDDLEWARE = load()\n+    MIDDLEWARE = [${OURS}, *MIDDLEWARE]\n`,
    ],
    [
      "below syntax that the grammar lacks",
      `with (BASE / "VERSION").open() as f:\n    for line in f:\n        pass\nMIDDLEWARE = [\n+    ${OURS},\n    "a",\n]\n\nif GZIP:\n    MIDDLEWARE.append("b")\n`,
    ],
  ])("%s", (_, marked) => expectWired("django", "shop/settings.py", marked, files));

  test("our name counts from where that of the URLs does, whatever an old manage.py says", () =>
    expectWired(
      "django",
      "shop/core/settings.py",
      `ROOT_URLCONF = "shop.core.urls"\nMIDDLEWARE = [\n+    "shop.core.pwa.PwaMiddleware",\n    "a",\n]\n`,
      {
        "shop/manage.py": 'os.environ.setdefault("DJANGO_SETTINGS_MODULE", "core.settings")\n',
        "shop/core/urls.py": "",
      },
    ));

  test.each([
    'MIDDLEWARE.insert(2, "x")',
    'MIDDLEWARE = MIDDLEWARE[:2] + ["x"] + MIDDLEWARE[2:]',
    'MIDDLEWARE[1] = "x"',
    "MIDDLEWARE.pop(1)",
  ])("%s in other settings still means the same place", (line) =>
    expectWired("django", "shop/settings.py", `MIDDLEWARE = [\n    "a",\n    "b",\n+    ${OURS},\n    "c",\n]\n`, {
      ...files,
      "shop/settings_live.py": `from .settings import *\n${line}\n`,
    }),
  );
});
