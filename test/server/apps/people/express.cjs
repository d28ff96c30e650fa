const { readFileSync } = require("node:fs");
const express = require("express");
const { apply } = require("./shared.cjs");

const app = express();
app.disable("x-powered-by");
app.get("/head", (req, res) => res.writeHead(...JSON.parse(req.query.args)).end("Done"));
app.use(require("express-session")({ secret: "s", resave: false, saveUninitialized: false }));
app.use(require("express-flash")());

app.get("/", (req, res) => {
  const messages = [...req.flash("info"), ...(req.session.messages?.splice(0) ?? [])];
  res.send(readFileSync("index.html", "utf8") + messages.join());
});
app.get("/flash", (req, res) => res.json(req.flash("info", "Hello")));
app.get("/keep", (req, res) => {
  Object.assign(req.session, JSON.parse(req.query.values));
  res.json({});
});
app.get("/data", (req, res) => res.set(req.query).json({}));
app.post("/api/raw", express.raw({ type: () => true, limit: "9mb" }), (req, res) => {
  res.status(201).set(JSON.parse(req.get("x-answer") ?? "{}"));
  res.type("html").send(apply(req.headers, req.body));
});
app.post("/api/gated", (_req, res) => res.redirect("/login"));
app.listen(process.env.PORT, "127.0.0.1");
