import { expect, test } from "vitest";
import { wantedIgnores } from "../../src/checks/ignores/wanted.ts";
import { findTools } from "../../src/checks/tools.ts";
import type { IgnoreRecord } from "../../src/config/lock.ts";
import { applyPlan } from "../../src/plan/apply.ts";
import { planIgnores } from "../../src/plan/ignores.ts";
import { snapshot, tempProject, writeFiles } from "../support/project.ts";

async function update(root: string, add: boolean, previous: IgnoreRecord[] = [], mayEdit = true) {
  const project = { python: true, hasPrettierConfig: false };
  const wanted = add ? await wantedIgnores(findTools(root, "app.py"), "pwa", project) : [];
  const plan = await planIgnores(root, wanted, previous, mayEdit);
  await applyPlan({ root, manual: [], ...plan });
  return plan;
}

const withoutMarkers = (text = "") => text.replace(/^.*pwa-scaffold:.*(\r?\n|$)/gm, "");
const BIOME = '"$schema": "https://biomejs.dev/schemas/1.9.4/schema.json"';

// What we add is between « and ».
test.each([
  ["eslint.config.js", 'export default defineConfig([\n«  { ignores: ["pwa/"] },\n»  a,\n]);\n'],
  [
    "eslint.config.ts",
    'const all = ts.config(\r\n«\t{ ignores: ["pwa/"] },\r\n»\ta,\r\n) as X;\r\nexport default all;',
  ],
  ["eslint.config.mjs", 'export default [«{ ignores: ["pwa/"] }, »a, b];'],
  ["eslint.config.cjs", "module.exports = require('neostandard')({})«.concat({ ignores: ['pwa/'] })»\n"],
  ["biome.json", `{\n«  "files": { "ignore": ["./pwa"] },\n»  // Ours\n  ${BIOME}\n}\n`],
  [
    "jest.config.js",
    "module.exports = {\n«  coveragePathIgnorePatterns: ['/node_modules/', '<rootDir>/pwa/'],\n»  coverageProvider: 'v8',\n};\n",
  ],
  ["jest.config.json", '{ "coverageProvider": "v8", "coveragePathIgnorePatterns": [«"<rootDir>/pwa/", »"a"] }'],
  [".prettierignore", "dist«\n/pwa/\n»"],
  [".coveragerc", "[run]\n«omit = pwa/*\n»branch = True\n"],
  [".coveragerc", "[run]\nomit = a, b\n«    pwa/*\n»"],
  ["tox.ini", "[coverage:report]\nomit = a\n«[coverage:run]\nomit = pwa/*\n»"],
  ["pyproject.toml", '[tool.coverage.run]\nomit = [\n«  "pwa/*",\n»  "a",\n]\n'],
  ["pyproject.toml", '[tool.coverage]\n«run.omit = ["pwa/*"]\n»run.branch = true\n'],
  [
    "pyproject.toml",
    '[project]\nkeywords = ["pwa"]\ndependencies = ["pytest-cov"]\n«[tool.coverage.run]\nomit = ["pwa/*"]\n»',
  ],
])("an entry is added to %s, once, and undone", async (path, marked) => {
  const original = marked.replace(/«[^»]*»/, "");
  const root = tempProject({ [path]: original });
  const { records } = await update(root, true);
  expect(withoutMarkers(snapshot(root)[path])).toBe(marked.replace(/[«»]/g, ""));
  expect((await update(root, true, records)).changes).toEqual([]);
  expect((await update(root, false, records)).warnings).toEqual([]);
  expect(snapshot(root)).toEqual({ [path]: original });
});

test.each([
  ["a config that cannot be read without running it", "export default await load();", true],
  ["a broken config", "export default [", true],
  ["a project whose files may not be edited", "export default [];", false],
])("the user is told what to add to %s", async (_name, config, mayEdit) => {
  const { changes, warnings } = await update(tempProject({ "eslint.config.js": config }), true, [], mayEdit);
  expect([changes, warnings]).toMatchObject([[], [{ remedy: expect.stringContaining('{ ignores: ["pwa/"] }') }]]);
});

test("Vitest before version 4 gets an entry in its own list", async () => {
  const config = (first: string) => `export default { test: { exclude: [], coverage: { exclude: [${first}"a"] } } };`;
  const manifest = '{ "devDependencies": { "@vitest/coverage-v8": "^3.2.0" } }';
  const root = tempProject({ "package.json": manifest, "vitest.config.ts": config("") });
  await update(root, true);
  expect(snapshot(root)["vitest.config.ts"]).toBe(config('"pwa/**", '));
});

test("a folder that is listed already is not listed again", async () => {
  const root = tempProject({
    "eslint.config.js": "export default [{ ignores: ['**/pwa/**'] }];",
    ".prettierignore": "pwa\n",
  });
  expect(await update(root, true)).toEqual({ changes: [], records: [], warnings: [] });
});

test("a file that we made goes with our entry, unless the user has added to it", async () => {
  const root = tempProject({ "requirements-dev.txt": "coverage==7.1\n", ".prettierrc": "{}" });
  const { records } = await update(root, true);
  expect((await update(root, true)).records, "as found with no lock file").toEqual(records);
  writeFiles(root, { ".coveragerc": `${snapshot(root)[".coveragerc"]}branch = True\n` });
  await update(root, false, records);
  expect(snapshot(root)).toEqual({
    "requirements-dev.txt": "coverage==7.1\n",
    ".prettierrc": "{}",
    ".coveragerc": "[run]\nbranch = True\n",
  });
});
