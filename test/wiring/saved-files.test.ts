import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../../src/files/encoding.ts";
import { page } from "../layouts/shapes/parts.ts";
import { nodeModules, snapshot, venvBin } from "../support/project.ts";
import { ENTRIES, Site } from "./support.ts";

const LINK = '<link rel="manifest"\n      href="/café.webmanifest">';
const PROJECTS = {
  Flask: {
    "app.py": `# café\n${ENTRIES.flask["app.py"]}`,
    "templates/base.html": page(LINK, "{% block a %}{% endblock %}"),
  },
  EJS: { "app.js": `// café\n${ENTRIES.express["app.js"]}`, "views/index.ejs": page(LINK, "<%= a %>") },
  Pug: {
    ...ENTRIES.express,
    "views/index.pug": 'html\n  head\n    link(rel="manifest"\n      href="/a")\n    title café\n',
  },
};
const SAVED = {
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16 and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  tabs: (text) => Buffer.from(text.replace(/^(?: {2})+/gm, (spaces) => "\t".repeat(spaces.length / 2))),
  "no final newline": (text) => Buffer.from(text.trimEnd()),
};
const siteOf = (files) => new Site(files, Object.keys(files).slice(1));
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
const cases = Object.keys(PROJECTS).flatMap((project) => Object.keys(SAVED).map((saved) => [project, saved]));

test.each(cases)("%s saved with %s is wired like the clean file, and comes back", async (project, saved) => {
  const clean = siteOf(PROJECTS[project]);
  const site = siteOf(mapValues(PROJECTS[project], SAVED[saved]));
  const before = snapshot(site.dir);
  await Promise.all([clean.wire(), site.wire()]);
  // A link that is set aside keeps its own indentation, in escaped form.
  const plain = (bytes) => ({ ...decodeText(bytes), text: decodeText(bytes).text.replace(/%0A(?: |%20|%09)+/, "") });
  for (const path of Object.keys(PROJECTS[project])) {
    expect(plain(readFileSync(join(site.dir, path)))).toEqual(plain(SAVED[saved](clean.read(path))));
  }
  expect(site.records).toEqual(clean.records);
  expect((await site.plan()).edits).toEqual([]);
  await site.remove();
  expect(snapshot(site.dir)).toEqual(before);
});

test.each(Object.keys(PROJECTS))("%s checked out with CRLF after wiring is not stale", async (project) => {
  const site = siteOf(PROJECTS[project]);
  await site.wire();
  for (const path of Object.keys(PROJECTS[project])) site.edit(path, (text) => text.replaceAll("\n", "\r\n"));
  expect(await site.plan()).toMatchObject({ edits: [], records: site.records });
  await site.remove();
  expect(mapValues(PROJECTS[project], (_, path) => site.read(path))).toEqual(
    mapValues(PROJECTS[project], (text) => text.replaceAll("\n", "\r\n")),
  );
});

const prettier = (...args) => [join(nodeModules(), ".bin/prettier"), ["--write", "--print-width=24", ...args]];
const PACKAGED = {
  "shop/app.py": ENTRIES.flask["app.py"],
  "shop/templates/base.html": PROJECTS.Flask["templates/base.html"],
};
const LIBRARY = {
  ...ENTRIES.flask,
  "templates/base.html": '{% extends "bootstrap/base.html" %}\n{% block content %}{% endblock %}\n',
};

test.each([
  [
    "Prettier, on code and plain HTML",
    { ...ENTRIES.express, "public/index.html": page(LINK) },
    prettier("--no-semi", "--single-quote", "."),
  ],
  ["Prettier, on Jinja", PROJECTS.Flask, prettier("templates")],
  ["Prettier, on Handlebars", { ...ENTRIES.express, "views/index.hbs": page(LINK, "{{a}}") }, prettier("views")],
  ["Prettier, on EJS", PROJECTS.EJS, prettier("--parser=html", "views/index.ejs")],
  ["Black", PACKAGED, [venvBin("black"), ["--line-length=24", "."]]],
  [
    "djLint",
    PROJECTS.Flask,
    [venvBin("djlint"), ["--reformat", "--profile=jinja", "--max-attribute-length=10", "templates"]],
  ],
  ["djLint, on a block we added", LIBRARY, [venvBin("djlint"), ["--reformat", "--profile=jinja", "templates"]]],
])("blocks are still ours after %s", async (_, files, [tool, args]) => {
  const site = siteOf(files);
  const [, layout] = Object.keys(files);
  await site.wire();
  const wired = snapshot(site.dir);
  await execa(tool, args, { cwd: site.dir, reject: false });
  expect(snapshot(site.dir)).not.toEqual(wired);
  expect(await site.plan()).toEqual({ edits: [], records: site.records, manual: [], warnings: [] });

  await site.wire({ color: "#123456" });
  expect(site.read(layout).match(/#0d6efd|#123456/g)).toEqual(["#123456"]);
  expect((await site.remove()).warnings).toEqual([]);
  const essence = (text) => text.replace(/<!doctype html>|[\s;"'/]/gi, "");
  for (const [path, text] of Object.entries(files)) expect(essence(site.read(path))).toBe(essence(text));
});

test("for any template, wiring twice equals once and removing gives the bytes back", async () => {
  const pieces = fc.constantFrom(
    ...["<!doctype html>", "<html>", "<head>", "</head>", "<body>", '<meta charset="utf-8">', "<title>é</title>"],
    ...[
      '<link rel="manifest" href="/a">',
      '<meta name="viewport">',
      "<script>'<head>'</script>",
      "<!-- <head> -->",
      "<p>",
    ],
    ...["{% block a %}", "{% endblock %}", "{% if a %}", "{% endif %}", "{{ a }}", "text", "\n", "\n", "  ", "\t"],
  );
  const site = new Site({ ...ENTRIES.flask, "templates/a.html": "?" }, ["templates/a.html"]);
  let wired = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(pieces, { maxLength: 16, size: "max" }), fc.boolean(), async (all, crlf) => {
      const source = all.join("").replaceAll("\n", crlf ? "\r\n" : "\n");
      site.write("templates/a.html", source);
      if ((await site.wire()).manual.length === 0) wired++;
      expect(await site.plan()).toMatchObject({ edits: [], records: site.records });
      await site.remove();
      expect(site.read("templates/a.html")).toBe(source);
    }),
    { seed: 20261220, numRuns: 200 },
  );
  expect(wired).toBeGreaterThan(100);
});
