import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { repo } from "../../scripts/install.js";
import { workboxWorker } from "./peers.js";
import { CLI, copyOf, node } from "./processes.js";

// The same app, set up in each way that is compared. Each function gives its folder.

const SHEETS = Array.from({ length: 20 }, (_, n) => `/sheet-${n}.css`);
const REGISTER = '<script>addEventListener("load", () => navigator.serviceWorker.register("/sw.js"))</script>';

function addToHead(dir, tag) {
  const layout = join(dir, "views/index.ejs");
  writeFileSync(layout, readFileSync(layout, "utf8").replace("</head>", `${tag}</head>`));
}

export function plainSite(scratch) {
  const dir = copyOf(scratch, "bench/apps/visit");
  mkdirSync(join(dir, "public"));
  for (const [sheet, url] of SHEETS.entries()) {
    const rules = Array.from({ length: 50 }, (_, rule) => `.s${sheet}-${rule} { margin: ${rule}px; color: #123 }\n`);
    writeFileSync(join(dir, "public", url), rules.join(""));
  }
  return dir;
}

/** `files` are precached with the stylesheets. */
export function workboxSite(scratch, files = []) {
  const dir = plainSite(scratch);
  const precache = [...SHEETS, "/offline.html", ...files].map((url) => ({ url, revision: "1" }));
  const { code } = transformSync(workboxWorker("workbox.js", precache), { minify: true });
  writeFileSync(join(dir, "public/sw.js"), code);
  writeFileSync(join(dir, "public/offline.html"), "Offline");
  addToHead(dir, REGISTER);
  return dir;
}

export function instantPageSite(scratch) {
  const dir = workboxSite(scratch, ["/instantpage.js"]);
  copyFileSync(join(repo, "bench/node_modules/instant.page/instantpage.js"), join(dir, "public/instantpage.js"));
  addToHead(dir, '<script type="module" src="/instantpage.js"></script>');
  return dir;
}

export function ourSite(scratch, ...flags) {
  const dir = plainSite(scratch);
  node([CLI, "init", "--yes", ...flags], dir);
  return dir;
}
