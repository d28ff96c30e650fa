import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import express from "express";
import session from "express-session";
import passport from "passport";

// Whatever it writes goes to $STATE, so that its own folder can be read-only.
const stateFile = (name) => join(process.env.STATE, name);
const store = Object.assign(new session.Store(), {
  get: (id, done) => done(null, existsSync(stateFile(id)) ? JSON.parse(readFileSync(stateFile(id), "utf8")) : null),
  set: (id, values, done) => done(writeFileSync(stateFile(id), JSON.stringify(values))),
  destroy: (id, done) => done(writeFileSync(stateFile(id), "null")),
});
passport.serializeUser((user, done) => done(null, user.id));
passport.deserializeUser((id, done) => done(null, { id }));

const app = express();
app.get("/health", (_req, res) => res.send("Well"));
app.use("/static", express.static(join(process.cwd(), "public")));
app.use(express.json());
app.use(session({ secret: "test", store, resave: false, saveUninitialized: false }));
app.use(passport.session());

app.get("/", (_req, res) => res.send(readFileSync(join(process.cwd(), "views/index.html"), "utf8")));
app.get("/in", (req, res) => req.login({ id: req.query.user }, () => res.redirect("/")));
app.get("/api/news", (_req, res) => res.set("Cache-Control", "public, s-maxage=600").json({ at: Date.now() }));
app.post("/api/notes", (req, res) => {
  appendFileSync(stateFile("applied.log"), `${req.user?.id}:${req.body.text}\n`);
  res.status(201).json({});
});
app.listen(process.env.PORT, "127.0.0.1");
