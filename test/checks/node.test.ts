import { test } from "vitest";
import { nodeModules } from "../support/project.ts";
import {
  biome,
  biome1,
  type Checked,
  eslint,
  eslint8,
  jest,
  prettier,
  standard,
  staysGreen,
  tsc,
  vitest,
} from "./support.ts";

const ROUTE = `
const app = express();
app.get("/", (_request, response) => {
  response.send(join(greeting, name));
});
`;
const manifest = (members: object) => `${JSON.stringify({ name: "notes", ...members }, null, 2)}\n`;
const commonjs = (members: object = {}) => ({
  "package.json": manifest(members),
  "app.js": `const { join } = require("node:path");
const express = require("express");
const { greeting, name } = require("./words");
${ROUTE}module.exports = app;
`,
  "words.js": 'module.exports = { greeting: "Hello", name: "you" };\n',
});
const modules = (members: object = {}, extension = "js") => ({
  "package.json": manifest({ type: "module", ...members }),
  [`app.${extension}`]: `import { join } from "node:path";
import express from "express";
import { greeting } from "./greeting.js";
import { name } from "./words.js";
${ROUTE}export default app;
`,
  [`greeting.${extension}`]: 'export const greeting = "Hello";\n',
  [`words.${extension}`]: 'export const name = "you";\n',
});
const prettified = (...flags: string[]) => ({
  fix: [prettier("--write", ".", ...flags)],
  check: [prettier("--check", ".", ...flags)],
});
const tsconfig = (compilerOptions: object, include?: string[]) =>
  JSON.stringify({
    include,
    compilerOptions: { strict: true, skipLibCheck: true, noEmit: true, module: "nodenext", ...compilerOptions },
  });
const OLD_TYPES = `${nodeModules()}/types-node-20.5/index.d.ts`;
const VISIT = `test("the page", async () => {
  const server = app.listen(0, "127.0.0.1");
  await new Promise((resolve) => server.once("listening", resolve));
  await fetch("http://127.0.0.1:" + server.address().port);
  server.close();
});
`;
const TOTALS = /All files +\|((?: +[\d.]+ +\|){4})/;

const PROJECTS: Record<string, Checked> = {
  "Prettier, as it comes": {
    files: commonjs({ devDependencies: { prettier: "3" } }),
    ...prettified(),
    edits: ["app.js"],
  },
  "Prettier with tabs and short lines, and ESLint's old config": {
    files: {
      ...commonjs(),
      ".editorconfig": "[*]\nindent_style = tab\nindent_size = 4\n",
      ".prettierrc.yml": "printWidth: 60\nsemi: false\nsingleQuote: true\nbracketSpacing: false\n",
      ".eslintrc.json": '{ "root": true, "extends": "eslint:recommended", "env": { "node": true, "es6": true } }',
    },
    fix: [prettier("--write", "."), eslint8("--fix", ".")],
    check: [prettier("--check", "."), eslint8("--max-warnings=0", "--report-unused-disable-directives", ".")],
    edits: ["app.js"],
  },
  "Prettier, told which config to use": {
    files: {
      ...modules({ scripts: { format: "prettier --config style.json --write ." } }),
      "style.json": '{ "tabWidth": 4 }',
    },
    ...prettified("--config", "style.json"),
    edits: ["app.js", ".prettierignore"],
  },
  "ESLint's flat config on one line, under Prettier": {
    files: {
      ...modules({ prettier: { singleQuote: true } }),
      "eslint.config.js": 'import js from "@eslint/js";\n\nexport default [js.configs.recommended];\n',
    },
    fix: [prettier("--write", "."), eslint("--fix")],
    check: [prettier("--check", "."), eslint("--max-warnings=0")],
    edits: ["app.js", "eslint.config.js"],
  },
  standard: {
    files: commonjs({ devDependencies: { standard: "17" } }),
    fix: [standard("--fix")],
    check: [standard()],
    edits: ["app.js"],
  },
  "Biome 2": {
    files: { ...modules({}, "ts"), "biome.json": "{}" },
    fix: [biome("check", "--write")],
    check: [biome("ci", "--colors=off", "--error-on-warnings")],
    edits: ["app.ts"],
  },
  "Biome 2, with no config": {
    files: commonjs({ devDependencies: { "@biomejs/biome": "^2.0.0" } }),
    fix: [biome("check", "--write")],
    check: [biome("ci", "--colors=off", "--error-on-warnings")],
    edits: ["app.js"],
  },
  "Biome 2, with a layout in JSX": {
    files: {
      ...modules(),
      "biome.json": '{ "formatter": { "lineWidth": 60 } }',
      "views/layout.jsx": `export const Layout = () => (<html lang="en"><head><meta charSet="utf-8" /><title>Notes</title></head><body /></html>);`,
    },
    fix: [biome("check", "--write")],
    check: [biome("ci", "--colors=off", "--error-on-warnings")],
    layout: "views/layout.jsx",
    edits: ["app.js"],
  },
  "Biome 1": {
    files: {
      ...modules({ devDependencies: { "@biomejs/biome": "1.9.4" } }),
      "biome.json": '{ "files": { "ignore": ["dist"] }, "formatter": { "indentStyle": "space", "indentWidth": 4 } }',
    },
    fix: [biome1("check", "--write")],
    check: [biome1("ci", "--colors=off", "--error-on-warnings")],
    edits: ["app.js", "biome.json"],
  },
  "tsc, checking JavaScript": {
    files: { ...commonjs(), "tsconfig.json": tsconfig({ checkJs: true, types: ["node"] }) },
    check: [tsc()],
    edits: ["app.js"],
  },
  "tsc, with the types of Node 20.5, which lack fetch": {
    files: {
      ...modules({}, "ts"),
      // Without the app, since Express's types would bring in the current ones.
      "tsconfig.json": tsconfig({ lib: ["es2022"], types: [] }, ["pwa", "words.ts", OLD_TYPES]),
    },
    check: [tsc()],
    edits: ["app.ts"],
  },
  Jest: {
    files: {
      ...commonjs({ jest: { collectCoverageFrom: ["**/*.js"], coverageReporters: ["text"] } }),
      "app.test.js": `const app = require("./app");\n${VISIT}`,
    },
    check: [jest("--coverage", "--runInBand")],
    figure: TOTALS,
    edits: ["app.js"],
  },
  Vitest: {
    files: {
      ...modules({}, "ts"),
      "app.test.js": `import { test } from "vitest";\nimport app from "./app.ts";\n${VISIT}`,
    },
    check: [
      vitest("run", "--no-cache", "--coverage", "--coverage.include=**/*.{js,ts}", "--coverage.reporter=text-summary"),
    ],
    figure: /Statements +: ([\d.]+%)/,
    edits: ["app.ts"],
  },
};

test.each(Object.entries(PROJECTS))("stays green: %s", (_name, project) => staysGreen(project));
