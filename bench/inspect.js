import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { compared } from "./support/report.js";
import { medians } from "./support/sampling.js";

const LAYOUT = "<!doctype html>\n<html>\n<head>\n<title>Bench</title>\n</head>\n";

/** Each part is a source file that renders a page and imports the next part, that page, and two static files. */
const APPS = {
  Express: {
    base: {
      "app.js": `const express = require("express");
const app = express();
app.use(express.static("static"));
app.use(require("./routes/0/r0"));`,
      "views/head.ejs": LAYOUT,
    },
    part: (n, group, nextGroup) => ({
      [`routes/${group}/r${n}.js`]: `require("../${nextGroup}/r${n + 1}");\n${`router.get("/${n}", (req, res) => res.render("${group}/p${n}"));\n`.repeat(20)}`,
      [`views/${group}/p${n}.ejs`]: `<%- include("../head") %>\n${"<p><%= text %></p>\n".repeat(40)}`,
    }),
  },
  Flask: {
    base: {
      "app.py": "from flask import Flask\napp = Flask(__name__)\nimport routes.g0.r0\n",
      "templates/base.html": `${LAYOUT}{% block body %}{% endblock %}`,
    },
    part: (n, group, nextGroup) => ({
      [`routes/g${group}/r${n}.py`]: `import routes.g${nextGroup}.r${n + 1}\n${`def page():\n    return render_template("${group}/p${n}.html")\n`.repeat(20)}`,
      [`templates/${group}/p${n}.html`]: `{% extends "base.html" %}\n${"<p>{{ text }}</p>\n".repeat(40)}`,
    }),
  },
};

function makeProject(root, { base, part }, size) {
  const files = { ...base, ".gitignore": "*.log\n/data/\n" };
  const groupOf = (n) => Math.floor(n / 50);
  for (let n = 0; n < size / 4; n++) {
    const group = groupOf(n);
    Object.assign(files, part(n, group, groupOf(n + 1)));
    files[`static/${group}/s${n}.js`] = "console.log(1);\n".repeat(50);
    files[`static/${group}/s${n}.png`] = "";
  }
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

/** How inspection grows with the size of a project. */
export default async function inspection(scratch) {
  const outfile = join(scratch, "inspect.cjs");
  const entryPoints = [fileURLToPath(new URL("../src/inspect/index.ts", import.meta.url))];
  await build({
    entryPoints,
    outfile,
    bundle: true,
    platform: "node",
    logLevel: "error",
    mainFields: ["module", "main"],
  });
  const { inspect } = createRequire(import.meta.url)(outfile);
  const rows = [];
  for (const [name, app] of Object.entries(APPS)) {
    const timer = (files) => {
      const root = join(scratch, `${name}-${files}`);
      makeProject(root, app, files);
      return async () => {
        const start = performance.now();
        const { layouts } = await inspect(root, {});
        if (layouts.length !== 1) throw new Error(`Expected one layout, found ${layouts.length}`);
        return performance.now() - start;
      };
    };
    const ms = await medians(3, { small: timer(2_000), large: timer(20_000) });
    rows.push(compared(`Inspecting 20,000 files, ${name}`, ms.large, ["2,000 files", ms.small], "ms"));
  }
  return rows;
}
