// An app that answers however a test says, and notes all that it is asked.
const express = require("express");
const { answerCase } = require("./answers.js");

const NOTED_HEADERS =
  /^(accept|authorization|cache-control|content-type|cookie|if-.*|origin|range|referer|sec-fetch-(site|mode|dest|user)|x-.*)$/;

const app = express();
app.set("view engine", "ejs");
app.set("etag", false);
app.use("/static", express.static("static", { maxAge: "1y" }));

const cases = new Map();
let received = [];
app.put("/control/:id", express.json(), (req, res) => {
  cases.set(req.params.id, { ...req.body, hits: 0 });
  res.end();
});
app.get("/control/received", (_req, res) => res.json(received));
app.post("/control/received", (_req, res) => {
  res.json(received);
  received = [];
});

app.all("/{*path}", express.raw({ type: () => true, limit: "10mb" }), (req, res, next) => {
  const boundary = /boundary=(.*)/.exec(req.get("Content-Type"))?.[1] ?? "no boundary";
  const plain = (text) => `${text}`.replaceAll(boundary, "BOUNDARY").replaceAll(`:${process.env.PORT}`, "");
  const headers = Object.entries(req.headers).filter(([name]) => NOTED_HEADERS.test(name));
  const request = {
    line: `${req.method} ${plain(req.originalUrl)}`,
    ...Object.fromEntries(headers.map(([name, value]) => [name, plain(value)])),
    preloaded: req.get("Service-Worker-Navigation-Preload"),
    background: req.get("PWA-Background"),
    body: plain(req.body ?? ""),
  };
  received.push(request);
  res.on("close", () => {
    if (res.statusCode === 401 && /^Basic/.test(res.get("WWW-Authenticate"))) request.challenged = true;
    if (!res.writableEnded) request.cancelled = true;
  });
  next();
});

app.get(["/", "/other"], (req, res) => res.render("page", { text: req.path, body: "" }));
app.all("/case/:id{/:step}", (req, res) => answerCase(cases.get(req.params.id), req, res));

const server = app.listen(process.env.PORT, "127.0.0.1");
require("./chat.js")(server);
