import { spawn } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fail, installPackages, installPython, repo, run } from "./install.js";

const TO_DO = {
  flags: ["--collection", "/api/tasks"],
  steps: "Then press Ctrl-C here, reload the page and add some tasks.",
};
const SHOPPING = {
  flags: ["--cache-signed-in", "--outbox", "/items"],
  steps: "Sign in as demo, with the password demo. Then press Ctrl-C here, reload the page and add some items.",
};
const FLASK = ["-m", "flask", "run", "--port", "{port}"];
/** `build` and `start` are arguments for Python or Node. */
const EXAMPLES = {
  jobs: {
    port: "8000",
    start: FLASK,
    flags: ["--outbox", "/jobs/*"],
    steps: "Sign in, and install the app from the address bar. Then press Ctrl-C here, open a job and add some notes.",
  },
  express: { ...TO_DO, port: "8001", start: ["app.js"] },
  fastify: { ...TO_DO, port: "8002", start: ["app.js"] },
  flask: { ...TO_DO, port: "8003", start: FLASK },
  django: {
    ...SHOPPING,
    port: "8004",
    build: ["manage.py", "migrate", "--verbosity", "0"],
    start: ["manage.py", "runserver", "--noreload", "{port}"],
  },
  fastapi: { ...SHOPPING, port: "8005", start: ["-m", "uvicorn", "main:app", "--port", "{port}"] },
  nest: { ...SHOPPING, port: "8006", build: ["node_modules/@nestjs/cli/bin/nest.js", "build"], start: ["dist/main"] },
};

const name = process.argv[2] ?? "jobs";
if (!Object.hasOwn(EXAMPLES, name)) fail(`Usage: npm run demo [${Object.keys(EXAMPLES).join(" | ")}]`);
const { flags, steps, build, start } = EXAMPLES[name];
const port = process.env.PORT ?? EXAMPLES[name].port;
const isPython = existsSync(join(repo, "examples", name, "requirements.txt"));
const url = `http://127.0.0.1:${port}/`;
const dir = join(repo, ".demo", name);
const answers = (path) =>
  fetch(url + path).then(
    () => true,
    () => false,
  );

if (await answers("")) fail(`Something is already running at ${url}. Stop it, or set PORT.`);
installPackages(repo);
if (!existsSync(join(repo, "dist/cli.js"))) run(process.execPath, ["scripts/build.js"]);

// A second run keeps the copy and its data, so that stopping and starting shows the offline writes arrive.
const fresh = !existsSync(join(dir, "pwa.config.json"));
if (fresh) cpSync(join(repo, "examples", name), dir, { recursive: true });
if (!isPython && !existsSync(join(dir, "node_modules"))) run("npm", ["install", "--loglevel=error"], dir);
const program = isPython ? installPython(dir) : process.execPath;
const command = fresh ? ["init", "--yes", ...flags] : ["generate"];
console.log(`\n$ pwa-scaffold ${command.map((word) => (word.includes("*") ? `"${word}"` : word)).join(" ")}\n`);
run(process.execPath, [join(repo, "bin/pwa-scaffold.js"), ...command], dir);
if (build) run(program, build, dir);

const args = start.map((word) => word.replace("{port}", port));
const server = spawn(program, args, { cwd: dir, env: { ...process.env, PORT: port }, stdio: "inherit" });
server.on("exit", (code) => process.exit(code ?? 0));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.kill());
while (!(await answers("pwa/ping"))) await sleep(100);
console.log(`
Open ${url}

${steps}
Run this command again and they reach the server. The app is in .demo/${name}.
`);
