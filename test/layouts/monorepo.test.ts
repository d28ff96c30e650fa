import { join } from "node:path";
import { expect, test } from "vitest";
import { inspect } from "../../src/inspect/index.ts";
import { expressApp, page } from "../project/support.ts";
import { tempProject } from "../support/project.ts";

const web = (code = "") => ({
  "apps/web/package.json": "{}",
  "apps/web/app.js": expressApp(`${code}\napp.get("/b", (req, res) => res.render("b"));`),
  "packages/ui/package.json": "{}",
});
const CHILD = '{% extends "shell.njk" %}{% block content %}<h1>A</h1>{% endblock %}';
const NUNJUCKS = {
  ...web(),
  "apps/web/views/index.njk": CHILD,
  "apps/web/views/b.njk": CHILD,
  "packages/ui/views/shell.njk": `${page()}{% block content %}{% endblock %}`,
};

test.each([
  ["packages/ui/views/shell.njk", NUNJUCKS],
  [
    "packages/ui/layouts/main.hbs",
    {
      ...web('require("express-handlebars");'),
      "apps/web/views/index.hbs": "<h1>A</h1>",
      "packages/ui/layouts/main.hbs": `${page()}{{{body}}}`,
    },
  ],
])("%s is found from a sibling package", async (layout, files) => {
  expect(await inspect(tempProject(files), {})).toMatchObject({ layouts: [layout], blockers: [] });
});

test("from inside the app's package, one message names the base that is out of reach", async () => {
  expect(await inspect(join(tempProject(NUNJUCKS), "apps/web"), {})).toMatchObject({
    layouts: [],
    blockers: [{ message: expect.stringContaining("extend shell.njk, which is not in this folder") }],
  });
});
