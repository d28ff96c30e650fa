// Routes for what makes real apps hard to read offline.
module.exports = (app, show) => {
  app.get("/docs", (req, res) =>
    req.path === "/docs" ? res.redirect(301, "/docs/") : show("about", "<p>Docs</p>")(req, res),
  );
  app.get("/start", (req, res) => res.redirect(req.user ? "/account" : "/about"));
  app.get("/finish/:number", (_req, res) => res.redirect("/about"));
  app.get("/with", (req, res) => show("about", req.query.html)(req, res));
  app.get("/job/:number", (req, res) =>
    show(
      "about",
      `<p>Job ${Number(req.params.number)}</p><img src="/static/dot.svg?job=${Number(req.params.number) % 3}" alt="">`,
    )(req, res),
  );
  app.get("/jobs/:count", (req, res) => {
    const links = Array.from({ length: req.params.count }, (_, index) => `<a href="/job/${index}">${index}</a>`);
    const never = '<a href="/logout">Out</a><a href="/once/abc">Once</a><a href="/download" download>File</a>';
    show("about", `<div data-pwa-keep>${links.join("")}${never}</div>`)(req, res);
  });
  app.get("/in/:language", (req, res) =>
    res.send(
      `<!doctype html><html lang="${req.params.language}"><title>In</title><script src="/pwa/register.js" defer></script><h1>In</h1>`,
    ),
  );
};
