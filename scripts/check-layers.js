// Fails if an import in src/ runs upward or in a circle, or if code outside frameworks/ tests a framework's name.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

/** Each may import only from those after it. */
const LAYERS = [
  "cli.ts",
  "commands",
  "doctor",
  "push",
  "plan",
  "wiring",
  "checks",
  "assets",
  "inspect",
  "icons",
  "layouts",
  "frameworks",
  "languages",
  "config",
  "files",
  "edits",
  "browser",
  "package-files.ts",
  "errors.ts",
  "lists.ts",
];
const IMPORT = /(?:^(?:import|export) (type )?[^;"]*from |\bimport\()"(\.[^"]+)"/gm;
const NAME = '"(?:express|fastify|nest|flask|django|fastapi)"';
const NAME_TEST = new RegExp(`(?:[=!]==|case) ${NAME}|${NAME} [=!]==`);

const root = process.argv[2] ?? "src";
const layerOf = (path) => path.split("/")[0];
const sources = new Map(
  readdirSync(root, { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => [path.replaceAll("\\", "/"), readFileSync(join(root, path), "utf8")]),
);

/** The browser's modules are joined into one scope, where only the order of values matters. */
const importsOf = (path) =>
  [...sources.get(path).matchAll(IMPORT)]
    .filter(([, typeOnly]) => !typeOnly || layerOf(path) !== "browser")
    .map(([, , request]) => posix.join(posix.dirname(path), request))
    .filter((target) => sources.has(target));

const faults = [];
for (const [path, code] of sources) {
  const rank = LAYERS.indexOf(layerOf(path));
  if (rank < 0) faults.push(`${path} is in no layer`);
  for (const target of importsOf(path)) {
    if (LAYERS.indexOf(layerOf(target)) < rank) faults.push(`${path} imports ${target}, from a layer above it`);
  }
  if (layerOf(path) !== "frameworks" && NAME_TEST.test(code)) faults.push(`${path} tests a framework's name`);
}

const visited = new Set();
function visit(path, trail) {
  if (trail.includes(path)) faults.push(`Import cycle: ${[...trail.slice(trail.indexOf(path)), path].join(" > ")}`);
  if (visited.has(path)) return;
  visited.add(path);
  for (const target of importsOf(path)) visit(target, [...trail, path]);
}
for (const path of sources.keys()) visit(path, []);

for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
