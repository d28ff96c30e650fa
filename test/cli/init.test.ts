import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { shortNameFor } from "../../src/commands/init/short-name.ts";
import { cli, snapshot, tempProject } from "../support/project.ts";
import {
  edit,
  expressApp,
  flaskApp,
  forms,
  initialised,
  page,
  png,
  read,
  readJson,
  setUpProject,
  succeed,
  svg,
  untouched,
  withSignIn,
} from "./apps.ts";

test("says what it found, shows its edits, and writes only what it found", async () => {
  const dir = tempProject(expressApp);
  const { stdout } = await succeed(dir, "init", "--yes");
  expect(stdout).toContain("Express, in app.js (CommonJS)");
  expect(stdout).toContain("+app.use(pwa);");
  expect(stdout).toContain("Production needs HTTPS");
  const config = readJson(dir, "pwa.config.json");
  expect(config).toEqual({
    $schema: "./pwa/runtime/config.schema.json",
    version: 1,
    app: { framework: "express", entry: "app.js", layouts: ["views/index.ejs"], static: [{ dir: "public", url: "/" }] },
    manifest: { name: "Tasks", lang: "en" },
    cache: { precache: "used" },
  });
  expect(readJson(dir, config.$schema).required).toEqual(["version", "app", "manifest"]);
  await untouched(dir, ["generate", "--check"], 0);
});

test("puts every flag in the config, and any name in the manifest as it is", async () => {
  const name = `Tom & Jerry's </title> {{ 7*7 }} <%= 1 %> #{x} $& "日本語"`;
  const outside = join(tempProject({ "My Logo.SVG": svg() }), "My Logo.SVG");
  const dir = await initialised(
    flaskApp,
    ...["--name", name, "--short-name", "Tom", "--logo", outside, "--base", "shop", "--cache-signed-in"],
    ...["--theme-color", "oklch(60% 0.2 260)", "--background-color", "ivory", "--layout", "templates\\base.html"],
    ...["--outbox", "/a/*", "/b", "--collection", "/api/tasks", "--push"],
  );
  expect(readJson(dir, "pwa.config.json")).toMatchObject({
    app: { base: "/shop/", layouts: ["templates/base.html"] },
    icons: { source: "pwa/logo.svg" },
    cache: { signedIn: true },
    outbox: { routes: ["/a/*", "/b"], collections: [{ url: "/api/tasks" }] },
    push: {},
  });
  expect(read(dir, "pwa/logo.svg")).toBe(svg());
  expect(readJson(dir, "pwa/public/manifest.json")).toMatchObject({
    name,
    short_name: "Tom",
    id: "/shop/",
    scope: "/shop/",
    start_url: "/shop/",
    theme_color: "oklch(60% 0.2 260)",
    background_color: "ivory",
  });
  expect(read(dir, "templates/base.html")).toContain('<script src="/shop/pwa/register.js" defer>');
});

test("run again, changes nothing or adds what the flags say", async () => {
  const dir = await setUpProject();
  await untouched(dir, ["init", "--yes"], 0);
  edit(dir, "pwa.config.json", (text) =>
    text.replace('"version": 1,', '"version": 1, // mine\n"outbox": { "routes": ["/a"] },'),
  );
  await succeed(dir, "init", "--yes", "--outbox", "/b", "/a");
  expect(read(dir, "pwa.config.json")).toContain('// mine\n"outbox": { "routes": ["/a", "/b"] },');
  for (const pattern of ["/posts/*", "/tags/*"]) await succeed(dir, "init", "--yes", "--instant", pattern);
  expect(read(dir, "pwa.config.json")).toContain('"instant": ["/posts/*", "/tags/*"]');
});

test("--no-wire edits nothing of the user's and prints the lines", async () => {
  const dir = tempProject(flaskApp);
  const { stdout } = await succeed(dir, "init", "--yes", "--no-wire");
  expect(snapshot(dir)).toMatchObject(flaskApp);
  expect(stdout).toContain("app.register_blueprint(pwa_blueprint)");
  expect(stdout).toContain('<link rel="manifest"');
});

test("where an edit is not safe, writes the rest, prints the lines and exits 1", async () => {
  const dir = tempProject({ ...flaskApp, "templates/part.html": "<p>No head here</p>\n" });
  const { exitCode, stdout } = await cli(dir, ["init", "--yes", "--layout", "templates/part.html"]);
  expect(exitCode).toBe(1);
  expect(stdout).toMatch(/Edit templates\/part.html by hand[\s\S]*register\.js/);
  expect(read(dir, "app.py")).toContain("register_blueprint");
});

test("warns that a signed-in person's collection cannot be saved", async () => {
  const dir = tempProject(withSignIn);
  const warned = async (...flags) => (await succeed(dir, "init", "--dry-run", "--collection", "/api", ...flags)).stderr;
  expect(await warned("--no-cache-signed-in")).toContain("cannot be saved");
  expect(await warned()).not.toContain("cannot be saved");
});

test("keeps signed-in pages once installed, keeps the CDN, and names the flag for offline writes", async () => {
  const dir = tempProject({
    ...withSignIn,
    "templates/base.html": page('<script src="//unpkg.com/htmx.org"></script>\n').replace("Hello", forms),
  });
  const { stdout } = await succeed(dir, "init", "--yes");
  expect(stdout).toContain("only once it has been opened as an app");
  expect(stdout).toContain("npx pwa-scaffold init --outbox /notes '/notes/*/done'\n");
  const cache = { precache: "used", signedIn: "installed", origins: ["https://unpkg.com"] };
  expect(readJson(dir, "pwa.config.json").cache).toEqual(cache);
  expect((await cli(dir, ["doctor"])).all).not.toContain("origins.missing");

  edit(dir, "templates/base.html", (text) => `${text}<script src="https://code.jquery.com/jquery.js"></script>`);
  const { all } = await cli(dir, ["doctor", "--json"]);
  expect(all).toContain("origins.missing");
  expect(all.replaceAll("\\", "")).toContain('"origins": ["https://unpkg.com", "https://code.jquery.com"]');
});

test("warns that the outbox needs viewer() when sign-in is not recognised", async () => {
  const dir = tempProject({
    ...expressApp,
    "package.json": '{ "dependencies": { "express": "5", "ejs": "3", "jsonwebtoken": "9" } }',
    "app.js": `const jwt = require("jsonwebtoken");\n${expressApp["app.js"]}app.post("/login", (req, res) => res.cookie("t", jwt.sign({}, "k")).end());\n`,
  });
  expect((await succeed(dir, "init", "--dry-run", "--outbox", "/api/*")).stderr).toContain("Fill in viewer()");
});

test("a logo that was only found, and cannot be drawn, gives way to the placeholder", async () => {
  const dir = tempProject({ ...flaskApp, "static/logo.png": (await png()).subarray(0, 200) });
  expect((await succeed(dir, "init", "--yes")).stderr).toMatch(/static\/logo.png.*placeholder is used/);
  expect(readJson(dir, "pwa.config.json").icons).toBeUndefined();
});

test("takes the colour from the logo, and shortens a long name", async () => {
  const dir = await initialised({ ...flaskApp, "static/logo.png": await png() }, "--name", "The Allotment Planner");
  expect(readJson(dir, "pwa.config.json").manifest).toMatchObject({ short_name: "Allotment", theme_color: "#008080" });
});

test("a small favicon gives its colour to the placeholder", async () => {
  const dir = tempProject({ ...flaskApp, "static/favicon.png": await png(32) });
  expect((await succeed(dir, "init", "--yes")).stdout).toContain("static/favicon.png is too small");
  const { icons, manifest } = readJson(dir, "pwa.config.json");
  expect([icons, manifest.theme_color]).toEqual([undefined, "#008080"]);
});

test.each([
  ["Tasks", undefined],
  ["Rota - who does what", "Rota"],
  ["Bank of the North", "Bank"],
  ["ExpenseTrackerPro", "Expense"],
  ["TimeOff.Management", "TimeOff"],
  ["Donaudampfschifffahrt", "Donaudampfs…"],
])("the short name for %s is %s", (name, short) => expect(shortNameFor(name)).toBe(short));

describe("writes nothing", () => {
  const ownWorker = page('<script>navigator.serviceWorker.register("/old.js")</script>\n');
  const twoApps = { "requirements.txt": "flask\n", "one.py": flaskApp["app.py"], "two.py": flaskApp["app.py"] };
  test.each([
    ["in a dry run", flaskApp, ["--dry-run"], 0, "+app.register_blueprint"],
    ["with no terminal and no --yes", flaskApp, [], 1, "--yes"],
    ["in an empty folder", {}, ["--yes"], 1, "error"],
    [
      "when two apps tie",
      { ...twoApps, "templates/base.html": page() },
      ["--yes"],
      1,
      "--entry one.py, --entry two.py",
    ],
    ["over a pwa folder", { ...flaskApp, "pwa/notes.txt": "mine" }, ["--yes"], 1, "--force"],
    ["over a pwa module", { ...flaskApp, "pwa.py": "" }, ["--yes", "--force"], 1, "Rename that module"],
    ["over another worker", { ...flaskApp, "templates/base.html": ownWorker }, ["--yes"], 1, "already registers"],
    ["with a missing logo", flaskApp, ["--yes", "--logo", "no.png"], 1, "does not exist"],
    ["with a broken logo", { ...flaskApp, "a.png": "<html>" }, ["--yes", "--logo", "a.png"], 1, "a.png"],
    ["with a bad colour", flaskApp, ["--yes", "--theme-color", "0d6efd"], 2, 'Did you mean "#0d6efd"?'],
    ["with a layout outside", flaskApp, ["--yes", "--layout", "../x.html"], 2, "inside the project"],
  ])("%s", async (_, files, flags, exitCode, words) => {
    expect((await untouched(tempProject(files), ["init", ...flags], exitCode)).all).toContain(words);
  });

  test("through a link that leaves the project", async () => {
    const dir = tempProject(flaskApp);
    const outside = join(dirname(dir), "outside");
    mkdirSync(outside);
    symlinkSync(outside, join(dir, "pwa"));
    expect((await untouched(dir, ["init", "--yes", "--force"], 1)).stderr).toContain("outside the project");
    expect(readdirSync(outside)).toEqual([]);
  });
});

describe("an existing manifest", () => {
  const linking = (manifest, more = {}) => ({
    ...flaskApp,
    "templates/base.html": page(
      `    <link rel="manifest" href="{{ url_for('static', filename='site.webmanifest') }}">\n`,
    ),
    "static/site.webmanifest": JSON.stringify(manifest),
    ...more,
  });

  test("is adopted with its identity, and the page ends with one link", async () => {
    const files = linking(
      {
        name: "Old name",
        short_name: "",
        start_url: "../home?from=app#top",
        theme_color: "not a colour",
        launch_handler: { client_mode: "focus-existing" },
        shortcuts: [{ name: "New", url: "../new" }, { name: "No URL" }],
        icons: [
          { src: "small.png", sizes: "48x48" },
          { src: "big.png", sizes: "512x512" },
        ],
      },
      { "static/small.png": await png(48), "static/big.png": await png() },
    );
    const dir = await initialised(files);
    const { manifest, icons } = readJson(dir, "pwa.config.json");
    expect(manifest).toEqual({
      name: "Old name",
      id: "/home?from=app",
      start_url: "/home?from=app#top",
      lang: "en",
      theme_color: "#008080",
      launch_handler: { client_mode: "focus-existing" },
      shortcuts: [{ name: "New", url: "/new" }],
    });
    expect(icons).toEqual({ source: "static/big.png" });
    const live = read(dir, "templates/base.html").replace(/<!--[\s\S]*?-->/g, "");
    expect(live.match(/rel="manifest" href="[^"]*"/g)).toEqual(['rel="manifest" href="/manifest.json"']);
    await succeed(dir, "remove", "--yes");
    expect(snapshot(dir)).toEqual(snapshot(tempProject(files)));
  });

  test.each([
    [{ id: "mine", start_url: "/a" }, "mine"],
    [{ start_url: "." }, "/static/"],
    [{}, "/"],
  ])("%j keeps the id %s", async (members, id) => {
    const dir = await initialised(linking({ name: "Old", ...members }));
    expect(readJson(dir, "pwa/public/manifest.json").id).toBe(id);
  });
});
