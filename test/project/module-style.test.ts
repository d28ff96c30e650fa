import { expect, test } from "vitest";
import { moduleStyle } from "../../src/languages/module-style.ts";
import { tempProject } from "../support/project.ts";
import { json } from "./support.ts";

const ESM = { "package.json": json({ type: "module" }) };
const IMPORTS = 'import express from "express";\n';

test.each([
  ["app.js", "", {}, "cjs .js .js"],
  ["app.js", IMPORTS, ESM, "esm .js .js"],
  ["app.js", IMPORTS, {}, "cjs .js .js"],
  ["app.js", 'module.exports = require("express")();', ESM, "cjs .cjs .cjs"],
  ["app.js", `${IMPORTS}const a = require("a");`, ESM, "esm .js .js"],
  ["app.ts", 'module.exports = require("express")();', ESM, "cjs .ts "],
  ["app.mjs", IMPORTS, {}, "esm .mjs .mjs"],
  ["app.cjs", "", ESM, "cjs .cjs .cjs"],
  ["web/app.js", "", { ...ESM, "web/package.json": "{}" }, "cjs .js .js"],
  ["src/app.ts", IMPORTS, { "tsconfig.json": json({ compilerOptions: { module: "commonjs" } }) }, "cjs .ts "],
  ["src/app.ts", IMPORTS, ESM, "esm .ts .js"],
  ["src/app.ts", 'import a from "./a";', ESM, "esm .ts "],
  ["src/app.ts", 'import a from "./a.js";', {}, "cjs .ts .js"],
  ["src/app.ts", 'import a from "./a.ts";', ESM, "esm .ts .ts"],
  ["src/app.ts", '// import a from "./a.ts";', {}, "cjs .ts "],
  ["app.ts", IMPORTS, { "package.json": json({ scripts: { start: "node --watch app.ts" } }) }, "esm .ts .ts"],
  ["app.ts", IMPORTS, { "package.json": json({ scripts: { start: "node -r ts-node/register app.ts" } }) }, "cjs .ts "],
  ["app.mts", IMPORTS, {}, "esm .mts .mjs"],
  [
    "app.ts",
    'import a from "./a.js";',
    {
      "tsconfig.json": '{ /* shared */ "extends": ["./base"], }',
      "base.json": json({ extends: "./tsconfig.json", compilerOptions: { module: "ESNext" } }),
    },
    "esm .ts .js",
  ],
])("%s with %j and %j is %s", (entry, text, files, expected) => {
  const { format, fileExtension, importExtension } = moduleStyle(tempProject({ ...files, [entry]: text }), entry);
  expect(`${format} ${fileExtension} ${importExtension}`).toBe(expected);
});
