import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { cli, repo, snapshot, tempProject } from "../support/project.ts";
import { freePort } from "../support/server.ts";
import { idsOf, MANIFEST_LINK, SCRIPT, serveSite, TOUCH_LINK, WORKER } from "./site.ts";

async function doctor(args: unknown[], options = {}) {
  const { stdout, exitCode } = await cli(tempProject(), ["doctor", ...args.map(String), "--json"], options);
  const result = JSON.parse(stdout);
  return { ...result, exitCode, ids: idsOf(result.findings ?? []) };
}

test("an error prints its id, evidence and fix, and exits 1", async () => {
  const url = await serveSite({ manifest: { display: "browser" } });
  const { all, exitCode } = await cli(tempProject(), ["doctor", url.host]);
  expect(all).toMatch(/error {2}Install criteria\n +install\.display display is "browser"\.\n +Fix: Set it to/);
  expect(all).toContain("Found 1 error and no warnings.\nChromium cannot install this site.");
  expect(exitCode).toBe(1);
});

test("warnings alone exit 0, and --json gives each finding in full", async () => {
  const url = await serveSite({ head: MANIFEST_LINK + SCRIPT });
  expect(await doctor([url])).toMatchObject({
    exitCode: 0,
    ok: true,
    url: url.href,
    installable: true,
    checks: expect.arrayContaining([{ name: "Icons", status: "warning" }]),
    findings: [{ id: "icon.no-touch", severity: "warning", evidence: expect.any(String), fix: expect.any(String) }],
  });
});

test.each([
  [["ftp://localhost/"], 2, "not an http or https URL"],
  [["./app"], 2, "not an http or https URL"],
  [["--browser"], 2, "needs the URL"],
  [["--login"], 2, "--login needs the URL"],
  [["localhost:1", "http://localhost:2/"], 2, "is not a page of http://localhost:1"],
  [["localhost:1", ...Array(41).fill("/")], 2, "the limit is 40"],
  [["localhost:1", "--report", "."], 2, "is not a file"],
  [["localhost:1", "--report", "no/such.html"], 2, "folder that does not exist"],
  [["localhost:1", "--dry-run"], 2, "is for --screenshots"],
  [["localhost:1", "--screenshots"], 1, "no pwa.config.json"],
  [[], 1, "no pwa.config.json"],
])("doctor %j is refused", async (args, exitCode, message) => {
  expect(await doctor(args)).toMatchObject({ exitCode, errors: [{ message: expect.stringContaining(message) }] });
});

test("--report replaces a file of the owner's only with --force, and is written even if the site is down", async () => {
  const dir = tempProject({ "index.html": "mine" });
  const args = ["doctor", `localhost:${await freePort()}`, "--report", "index.html"];
  expect(await cli(dir, args)).toMatchObject({ exitCode: 2, all: expect.stringContaining("not an earlier report") });
  expect(snapshot(dir)).toEqual({ "index.html": "mine" });
  expect((await cli(dir, [...args, "--force"])).exitCode).toBe(1);
  expect(snapshot(dir)).toEqual({ "index.html": expect.stringContaining("page.unreachable") });
});

test("--browser finds a worker and a manifest link that only a script knows, and reloads offline", async () => {
  const body = `navigator.serviceWorker.register("/sw" + ".js"); document.head.insertAdjacentHTML("beforeend", '${MANIFEST_LINK}')`;
  const url = await serveSite({ head: TOUCH_LINK + SCRIPT, files: { "/app.js": { body } } });
  const result = await doctor([url, "--browser"]);
  expect(result).toMatchObject({ ids: [], exitCode: 0, installable: true });
  expect(result.checks).toContainEqual({ name: "Chromium: offline reload", status: "ok" });
});

test("--browser fails a worker that only passes requests on, even if the HTTP cache has the page", async () => {
  const files = {
    "/": { headers: { "Cache-Control": "max-age=3600" } },
    "/sw.js": { body: "onfetch = (event) => event.respondWith(fetch(event.request.url));" },
  };
  expect(await doctor([await serveSite({ files }), "--browser"])).toMatchObject({
    ids: ["browser.offline"],
    exitCode: 1,
  });
});

test("--browser gives Chromium's verdict, and the error of a worker that throws", async () => {
  const files = { "/sw.js": { body: `throw new Error("broken at the top");${WORKER}` } };
  const result = await doctor([await serveSite({ files, manifest: { name: "" } }), "--browser"]);
  expect(result).toMatchObject({ ids: ["browser.install", "browser.worker", "install.name"], installable: false });
  expect(JSON.stringify(result.findings)).toMatch(/manifest-missing-name-or-short-name.*broken at the top/);
});

test("without the driver, --browser names the command that installs it; then the project's copy is used", async () => {
  const [installed, project] = [tempProject(), tempProject()];
  for (const path of ["bin", "dist", "package.json"])
    cpSync(join(repo, path), join(installed, path), { recursive: true });
  const provide = (dir: string, name: string) => {
    mkdirSync(join(dir, "node_modules"));
    symlinkSync(join(repo, "node_modules", name), join(dir, "node_modules", name));
  };
  const args = [join(installed, "bin/pwa-scaffold.js"), "doctor", String(await serveSite()), "--browser", "--json"];
  const options = { cwd: project, reject: false, env: { CHROMIUM_PATH: join(project, "no-browser"), NODE_PATH: "" } };
  const findings = async () => JSON.parse((await execa("node", args, options)).stdout).findings;

  provide(installed, "sharp");
  expect(await findings()).toMatchObject([
    { id: "browser.unavailable", fix: "npm install --save-dev playwright-core" },
  ]);
  provide(project, "playwright-core");
  expect(await findings()).toMatchObject([
    { id: "browser.unavailable", fix: expect.stringContaining("install chromium") },
  ]);
});
