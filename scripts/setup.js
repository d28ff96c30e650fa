import { existsSync } from "node:fs";
import { join } from "node:path";
import { findBrowser, onPath } from "./find-browser.js";
import { installPackages, installPython, installSystem, repo } from "./install.js";

const needsBrowsers = !process.argv.includes("--no-browsers");
const BROWSERS = [
  { found: findBrowser("chromium"), apt: "chromium", brew: "google-chrome" },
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
    missing.map(({ apt }) => apt),
    missing.map(({ brew }) => brew),
  );
}

installPackages(repo);
installPackages(join(repo, "test/deps/nest"));
for (const releases of ["current", "oldest"]) {
  installPackages(join(repo, "test/deps", releases));
  installPython(join(repo, "test/deps", releases));
}
