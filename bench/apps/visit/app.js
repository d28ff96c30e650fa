import { createServer } from "node:http";
import express from "express";

const page = (sheets) => (req, res) => {
  // For instant.page, whose prefetch Chromium uses only if the HTTP cache may keep it.
  if (req.get("Sec-Purpose")) res.set("Cache-Control", "private, max-age=10");
  res.render("index", { sheets, now: Date.now(), purpose: req.get("Sec-Purpose") ?? req.get("Purpose") });
};

const app = express();
app.set("view engine", "ejs");
app.use(express.static("public"));
app.get("/", page(20));
app.get("/posts/:id", page(4));
app.get("/notes/:id", page(0));

const delay = Number(process.env.DELAY ?? 0);
createServer(delay ? (req, res) => setTimeout(app, delay, req, res) : app).listen(process.env.PORT, "127.0.0.1");
