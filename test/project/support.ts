import { inspect } from "../../src/inspect/index.ts";
import { tempProject } from "../support/project.ts";

export const page = (head = "") => `<!doctype html>\n<html>\n<head>\n${head}\n</head>\n<body></body>\n</html>\n`;

export const expressApp = (body = "") =>
  `const express = require("express");\nconst app = express();\n${body}\napp.get("/", (req, res) => res.render("index"));\n`;
export const fastifyApp = (body = "") =>
  `const app = require("fastify")();\n${body}\napp.get("/", (request, reply) => reply.view("index"));\n`;
export const flaskApp = (body = "", options = "") =>
  `from flask import Flask, render_template\napp = Flask(__name__${options})\n${body}\n@app.route("/")\ndef home():\n    return render_template("index.html")\n`;

export const VIEWS = { "views/index.ejs": page(), "templates/index.html": page() };

/** Inspects these files, with a page for any app to render. */
export const inspected = (files, hints = {}) => inspect(tempProject({ ...VIEWS, ...files }), hints);

export const json = (value) => JSON.stringify(value, null, 2);
