import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect } from "vitest";
import { cli, snapshot, tempProject } from "../support/project.ts";

export const page = (head = "") =>
  `<!doctype html>\n<html lang="en">\n  <head>\n    <meta charset="utf-8">\n    <title>Tasks</title>\n${head}  </head>\n  <body>Hello</body>\n</html>\n`;

export const flaskApp = {
  "requirements.txt": "flask\n",
  "app.py": `from flask import Flask, render_template\n\napp = Flask(__name__)\n\n\n@app.get("/")\ndef home():\n    return render_template("base.html")\n`,
  "templates/base.html": page(),
  "static/style.css": "body { margin: 0 }\n",
};

export const expressApp = {
  "package.json": '{ "name": "tasks", "dependencies": { "express": "5", "ejs": "3" } }\n',
  "app.js": `const express = require("express");\n\nconst app = express();\napp.set("view engine", "ejs");\napp.use(express.static("public"));\napp.get("/", (req, res) => res.render("index"));\napp.listen(process.env.PORT);\n`,
  "views/index.ejs": page(),
  "public/style.css": "body { margin: 0 }\n",
};

export const withSignIn = {
  ...flaskApp,
  "requirements.txt": "flask\nflask-login\n",
  "app.py": `${flaskApp["app.py"].replace("\n", "\nfrom flask_login import LoginManager\n")}\n\nLoginManager(app)\n`,
};

export const forms = ["/notes", "/notes/{{ note.id }}/done", "/logout"]
  .map((action) => `<form method="post" action="${action}"></form>`)
  .join("");

export const svg = (fill = "teal") =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10">\n<circle cx="5" cy="5" r="5" fill="${fill}"/>\n</svg>\n`;

export const png = (width = 512, height = width, background = "teal") =>
  sharp({ create: { width, height, channels: 3, background } })
    .png()
    .toBuffer();

export const read = (dir, path) => readFileSync(join(dir, path), "utf8");
export const readJson = (dir, path) => JSON.parse(read(dir, path));
export const edit = (dir, path, change) => writeFileSync(join(dir, path), change(read(dir, path)));

export function configure(dir, change) {
  const config = readJson(dir, "pwa.config.json");
  change(config);
  writeFileSync(join(dir, "pwa.config.json"), JSON.stringify(config, null, 2));
}

export async function succeed(dir, ...args) {
  const result = await cli(dir, args);
  expect(result.exitCode, result.all).toBe(0);
  return result;
}

export async function initialised(files = flaskApp, ...flags) {
  const dir = tempProject(files);
  await succeed(dir, "init", "--yes", ...flags);
  return dir;
}

let prototype: Promise<Record<string, string>> | undefined;

/** A fresh copy of the Flask app after `init`, which runs only once per test file. */
export async function setUpProject() {
  prototype ??= initialised().then(snapshot);
  const files = Object.entries(await prototype).map(([path, bytes]) => [path, Buffer.from(bytes, "latin1")]);
  return tempProject(Object.fromEntries(files));
}

/** Runs a command that must end with this status and change nothing. */
export async function untouched(dir, args, exitCode, options = {}) {
  const before = snapshot(dir);
  const result = await cli(dir, args, options);
  expect(result.exitCode, result.all).toBe(exitCode);
  expect(result.all).not.toMatch(/^\s+at .*:\d+:\d+|fault in pwa-scaffold/m);
  expect(snapshot(dir)).toEqual(before);
  return result;
}

/** Options that make the CLI run this module first. */
export const preloading = (source) => ({
  env: { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(source)}` },
});
