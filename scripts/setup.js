import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { findBrowser, onPath } from "./find-browser.js";
import { installPython, installSystem, repo } from "./install.js";

// In a process of its own, so that it runs beside the rest.
const npmPackages = spawn(process.execPath, [join(repo, "scripts/setup-npm.js")], { stdio: "inherit" });

const needsBrowsers = !process.argv.includes("--no-browsers");
const BROWSERS = [
  { found: findBrowser("chromium"), apt: ["chromium", "chromium-headless-shell"], brew: "google-chrome" },
  { found: findBrowser("firefox"), apt: "firefox-esr", brew: "firefox" },
  { found: findBrowser("webkit") && onPath("WebKitWebDriver"), apt: "webkit2gtk-driver", brew: "webkitgtk" },
  { found: onPath("Xvfb"), apt: "xvfb", brew: "xorg-server" },
];
const missing = [
  ...(needsBrowsers ? BROWSERS : []),
  { found: onPath("openssl"), apt: "openssl", brew: "openssl" },
  { found: onPath("redis-server"), apt: "redis-server", brew: "redis" },
  { found: onPath("nginx") || existsSync("/usr/sbin/nginx"), apt: "nginx-light", brew: "nginx" },
].filter(({ found }) => !found);
if (missing.length > 0) {
  installSystem(
    missing.flatMap(({ apt }) => apt),
    missing.map(({ brew }) => brew),
  );
}

for (const releases of ["current", "oldest"]) installPython(join(repo, "test/deps", releases));

const [status] = await once(npmPackages, "exit");
process.exitCode = status ?? 1;
