import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { execa } from "execa";
import { expect, test } from "vitest";
import { warningsOf } from "../server/support.ts";
import { nodeModules, repo, tempProject, venvBin } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { doctorFindings, gunicorn, newState, setUp, writesWaitForTheirAuthor } from "./support.ts";

/** A folder with no packages above it. */
function bareHost() {
  const dir = tempProject();
  rmSync(join(dir, "../node_modules"));
  return dir;
}

async function worksFrom(dir: string, command: string[], env = {}) {
  const state = newState();
  const app = await startServer(dir, command, { env: { NODE_ENV: "production", ...state.env, ...env } });
  await writesWaitForTheirAuthor(app.port, state.applied);
  expect([await doctorFindings(app.url), warningsOf(app)]).toEqual([[], []]);
}

test("only what @vercel/nft traces is shipped", async () => {
  const dir = await setUp("express", "--push");
  const { nodeFileTrace } = createRequire(`${nodeModules()}/`)("@vercel/nft");
  // The project's packages are behind a link, so the trace starts from the root that holds both.
  // nft expects Node 22 for "module-sync", which Node 20.19 has too.
  const conditions = ["node", "module-sync"];
  const { fileList } = await nodeFileTrace([join(dir, "app.js")], { base: "/", processCwd: dir, conditions });
  const host = bareHost();
  for (const path of [...fileList].map((file) => `/${file}`)) {
    const shipped = path.replace(dir, host).replace(nodeModules(), join(host, "node_modules"));
    if (shipped.startsWith(`${host}/`)) cpSync(path, shipped);
  }
  expect(readdirSync(join(host, "pwa/runtime"))).toEqual(
    expect.arrayContaining(["hashes.json", "named.json", "store.lua"]),
  );
  expect(readdirSync(join(host, "node_modules"))).toContain("web-push");
  expect(readdirSync(host)).not.toContain(".pwa-data");
  const keys = readFileSync(join(dir, ".pwa-data/vapid.key"), "utf8").matchAll(/^(PWA_\w+)=(.*)/gm);
  await worksFrom(host, ["node", "app.js"], Object.fromEntries([...keys].map(([, name, key]) => [name, key])));
});

// Express itself calls `require`, which an ES module has to be given.
const REQUIRE = 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);';

test.each([
  ["cjs", "dist/app.cjs", ""],
  ["esm", "dist/app.mjs", REQUIRE],
] as const)("bundled and minified by esbuild, as %s", async (format, file, banner) => {
  const [dir, host] = [await setUp("express"), bareHost()];
  const output = { outfile: join(host, file), format, banner: { js: banner } };
  const built = await build({
    entryPoints: [join(dir, "app.js")],
    bundle: true,
    minify: true,
    platform: "node",
    ...output,
  });
  expect(built.warnings).toEqual([]);
  for (const folder of ["pwa", "public", "views"]) cpSync(join(dir, folder), join(host, folder), { recursive: true });
  await worksFrom(host, ["node", file]);
});

test("a Python wheel, built as the manual says and installed elsewhere", async () => {
  const [dir, host] = [await setUp("flask"), bareHost()];
  const manual = readFileSync(join(repo, "docs/deployment.md"), "utf8");
  const lines = /```toml\n([^`]+)```/.exec(manual)?.[1].replaceAll("myapp", "notes");
  writeFileSync(join(dir, "pyproject.toml"), `\n${lines}`, { flag: "a" });
  const pip = (...args: string[]) =>
    execa(venvBin("pip"), [...args, "--no-index", "--no-deps", "--quiet"], { cwd: dir });
  await pip("wheel", "--no-build-isolation", "--wheel-dir", "wheels", ".");
  await pip("install", "--target", join(host, "packages"), "--find-links", "wheels", "notes");
  rmSync(dir, { recursive: true });
  await worksFrom(host, gunicorn(1), { PYTHONPATH: join(host, "packages") });
});
