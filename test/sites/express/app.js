const flash = require("connect-flash");
const cookieParser = require("cookie-parser");
const { doubleCsrf } = require("csrf-csrf");
const express = require("express");
const session = require("express-session");
const helmet = require("helmet");
const passport = require("passport");
const { Strategy } = require("passport-local");
const site = require("./site.cjs");

const app = express();
app.set("view engine", "ejs");
// WebKit would ask for https://127.0.0.1.
app.use(helmet({ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } }));
app.use("/static", express.static("static", { maxAge: "1y" }));
app.use(express.urlencoded(), express.json(), cookieParser());
const store = Object.assign(new session.Store(), site.sessions);
app.use(session({ secret: "test", store, resave: false, saveUninitialized: true }));
app.use(passport.session());
app.use(flash());

passport.use(new Strategy((id, _password, done) => done(null, { id })));
passport.serializeUser((user, done) => done(null, user.id));
passport.deserializeUser((id, done) => done(null, { id }));

const { doubleCsrfProtection } = doubleCsrf({
  getSecret: () => "test",
  getSessionIdentifier: (req) => req.session.id,
  getCsrfTokenFromRequest: (req) => req.headers["x-csrf-token"] ?? req.body?._csrf,
  cookieName: "csrf",
  cookieOptions: { secure: false },
});
app.use(doubleCsrfProtection);

const show = (name, extra) => (req, res) =>
  res.render("page", site.page(name, { token: req.csrfToken(), user: req.user?.id, flash: req.flash("info"), extra }));
const signedIn = (req, res, next) => (req.user ? next() : res.redirect("/login"));
const signOut = (req, _res, next) => req.logout(next);

app.get("/", show("home"));
app.all(["/about", "/once/:token"], show("about"));
app.get("/secret", (req, res) => show("about")(req, res.set("Cache-Control", "no-store")));
app.get("/api/news", (_req, res) => res.json({ text: "News" }));
app.post("/greet", (req, res) => {
  req.flash("info", "Hello");
  res.redirect("/");
});

app.get("/login", show("login"));
app.post("/login", passport.authenticate("local", { successRedirect: "/account" }));
app.post("/logout", signOut, (_req, res) => res.redirect("/"));
app.post("/api/leave", signOut, (_req, res) => res.sendStatus(204));
app.get("/account", signedIn, show("account"));
app.get("/avatar", signedIn, (req, res) => res.type("svg").send(site.avatar(req.user.id)));
app.get("/api/me", signedIn, (req, res) => res.json({ text: `Data of ${req.user.id}` }));

app.get("/notes", signedIn, show("notes"));
app.post("/notes", signedIn, (req, res) => {
  if (req.body.text.length < 2) return show("notes", site.ERROR)(req, res);
  site.apply(req.user.id, req.body.text);
  res.redirect("/notes");
});
app.post("/api/notes", signedIn, (req, res) => {
  const status = req.body.text === "bad" ? 422 : site.forcedStatus();
  if (status === 302) return res.redirect("/login");
  if (status === 429 && site.retryAfter()) res.set("Retry-After", site.retryAfter());
  if (status) return res.status(status).json({ error: "Refused" });
  site.apply(req.user.id, req.body.text);
  res.status(201).json({ text: req.body.text });
});

require("./extras.js")(app, show);
require("./reading.js")(app, show);
app.use((req, res) => show("about")(req, res.status(404)));
app.listen(process.env.PORT, "127.0.0.1");
