import express from "express";
import session from "express-session";
import helmet from "helmet";

const app = express();
app.set("view engine", "ejs");
if (process.env.PEER === "on") app.use(helmet());
app.use(session({ secret: "bench", resave: false, saveUninitialized: false }));
app.get("/", (req, res) => res.render("index", { user: req.session.userId }));
app.get("/json", (_req, res) => res.json({ ok: true }));
app.get("/in", (req, res) => {
  req.session.userId = 1;
  res.json({});
});
app.listen(process.env.PORT, "127.0.0.1");
