import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startOtherOrigin } from "../support/other-origin.ts";
import { cli, tempProject, writeFiles } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { configure, succeed } from "../support/site.ts";
import { png } from "./site.ts";

/** Markup, if the report let it be. */
export const TITLE = '<img src=x onerror="document.title=1"> & <b>Shop</b>';

const LONG_LIVED = { "Cache-Control": "public, max-age=31536000", "Access-Control-Allow-Origin": "*" };

const app = (cdn: string, photos: string) => `const express = require("express");
const app = express();
app.set("view engine", "ejs");
app.use(express.static("public"));
const page = (title, body) => (req, res) => res.render("page", { title, body });
const load = (url, init) => \`<script>fetch(\${url}, \${JSON.stringify(init)}).then((r) => r.text())</script>\`;
app.get("/", page("Home", '<a href="/unvisited">More</a><img src="/gone.png" alt="">'));
app.get("/unvisited", () => console.log("followed a link"));
app.get("/shop", page(${JSON.stringify(TITLE)},
  '<link rel="stylesheet" href="${cdn}/theme.css"><script src="${cdn}/lib.js"></script><img src="${photos}/1.png">'));
app.get("/stock", page("Stock",
  load('"/api/stock?shelf=1&_=" + Date.now() + "&stamp=" + Math.random()') + load('"/api/list.csv"') + load('"/api/fine"')));
app.get("/live", page("Live",
  load('"/api/price"') + load('"/admin/count"') + load('"/api/query"', { method: "POST" })));
app.get("/receipt", (req, res) => page("Receipt", "")(req, res.set("Cache-Control", "no-store")));
app.get("/admin/users", page("Users", ""));
app.get("/old", (req, res) => res.redirect("/"));
app.get("/api/list.csv", (req, res) => res.type("csv").send("a,b"));
app.get("/api/price", (req, res) => res.set("Cache-Control", "no-store").json(1));
app.all(["/api/:name", "/admin/count"], (req, res) => res.json(1));
app.listen(process.env.PORT, "127.0.0.1");
`;

const LAYOUT = `<!doctype html>
<html lang="en">
<head>
<meta name="viewport" content="width=device-width">
<title><%= title %></title>
<link rel="stylesheet" href="/app.css">
</head>
<body><h1><%= title %></h1><%- body %></body>
</html>
`;

/** An app after `init` with a page for each way of being incomplete offline. Other origins' files cache for a year. */
export async function startShop() {
  const photo = await png(200);
  const fonts = await startOtherOrigin((_, response) =>
    response.writeHead(200, { ...LONG_LIVED, "Content-Type": "font/woff2" }).end("not needed whole"),
  );
  const cdn = await startOtherOrigin(({ url }, response) => {
    const isStyle = url === "/theme.css";
    response.writeHead(200, { ...LONG_LIVED, "Content-Type": isStyle ? "text/css" : "text/javascript" });
    response.end(
      isStyle ? `@font-face { font-family: a; src: url(${fonts}/a.woff2) } h1 { font-family: a; color: crimson }` : "",
    );
  });
  const photos = await startOtherOrigin((_, response) =>
    response.writeHead(200, { "Cache-Control": "max-age=31536000", "Content-Type": "image/png" }).end(photo),
  );
  const dir = tempProject({
    "package.json": JSON.stringify({ name: "shop", dependencies: { express: "5", ejs: "3" } }),
    "app.js": app(cdn, photos),
    "views/page.ejs": LAYOUT,
    "public/app.css": "body { background: #00f; color: #fff } @media (max-width: 500px) { body { background: #f00 } }",
  });
  await succeed(dir, ["init", "--yes"]);
  await configure(dir, { cache: { exclude: ["/admin/*"] } });
  let server = await startServer(dir, ["node", "app.js"]);
  const { url, port } = server;
  return {
    dir,
    url,
    origins: { cdn, fonts, photos },
    log: () => server.output(),
    doctor: (...args: string[]) => cli(dir, ["doctor", url, ...args]),
    config: () => readFileSync(join(dir, "pwa.config.json"), "utf8"),
    writeConfig: (text: string) => writeFiles(dir, { "pwa.config.json": text }),
    async restart() {
      await server.stop();
      server = await startServer(dir, ["node", "app.js"], { port });
    },
  };
}

export type Shop = Awaited<ReturnType<typeof startShop>>;
