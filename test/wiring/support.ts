import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { moduleStyle } from "../../src/languages/module-style.ts";
import { planUnwiring, planWiring } from "../../src/wiring/index.ts";
import { tempProject } from "../support/project.ts";

export const ENTRIES = {
  express: { "app.js": 'const express = require("express");\nconst app = express();\napp.listen(3000);\n' },
  flask: { "app.py": "from flask import Flask\n\napp = Flask(__name__)\n" },
};

export const tagsFor = (color = "#0d6efd") => [
  { name: "link", attributes: { rel: "manifest", href: "/manifest.json", crossorigin: "use-credentials" } },
  { name: "meta", attributes: { name: "theme-color", content: color } },
  { name: "meta", attributes: { name: "viewport", content: "width=device-width, initial-scale=1" } },
  { name: "link", attributes: { rel: "icon", href: "/pwa/icons/favicon.ico", sizes: "32x32" } },
  { name: "link", attributes: { rel: "apple-touch-icon", href: "/pwa/icons/apple-touch-icon.png" } },
  { name: "script", attributes: { src: "/pwa/register.js", defer: true } },
];

/** A project on disk, with the lock file's part in wiring played by `records`. */
export class Site {
  records = [];

  constructor(files, layouts) {
    const flask = Object.keys(files).some((path) => path.endsWith(".py"));
    const framework = flask ? "flask" : "express";
    const entry = Object.keys(files).find((path) => /(app|__init__)\.(py|js)$/.test(path)) ?? "app.js";
    this.dir = tempProject({ ...(entry in files ? {} : ENTRIES.express), ...files });
    this.app = { framework, entry, base: "/", layouts, static: [], wire: true };
  }

  read(path) {
    return readFileSync(join(this.dir, path), "utf8");
  }

  write(path, text) {
    writeFileSync(join(this.dir, path), text);
  }

  edit(path, change) {
    const changed = change(this.read(path));
    if (changed === this.read(path)) throw new Error(`The edit left ${path} as it was`);
    this.write(path, changed);
  }

  plan({ color = "#0d6efd", tags = tagsFor(color) } = {}) {
    const module = this.app.framework === "flask" ? undefined : moduleStyle(this.dir, this.app.entry);
    const config = { app: this.app, manifest: { name: "Tasks", theme_color: color } };
    return planWiring({ root: this.dir, config, module, tags, previous: this.records });
  }

  async wire(options = {}) {
    return this.#apply(await this.plan(options));
  }

  async remove() {
    return this.#apply(await planUnwiring(this.dir, this.records));
  }

  #apply(wiring) {
    for (const { path, content } of wiring.edits) this.write(path, content);
    this.records = JSON.parse(JSON.stringify(wiring.records));
    return wiring;
  }
}
