import { join } from "node:path";
import { buildSync } from "esbuild";
import { globSync } from "tinyglobby";
import { installPython, repo } from "../../scripts/install.js";

const python = (...args) => [installPython(join(repo, "bench")), "-m", ...args, "--log-level", "error"];
const gunicorn = (app) => python("gunicorn", app, "--bind", "127.0.0.1:{port}");

/** As `nest build` would, a file at a time. */
function compile(dir) {
  const entryPoints = globSync("src/**/*.ts", { cwd: dir, ignore: "**/*.d.ts" });
  buildSync({ absWorkingDir: dir, entryPoints, outdir: "dist", outbase: "src" });
}

/** V8 takes thousands of requests to finish optimising a route. */
const NODE = { warmUp: 4000, peer: "helmet", command: () => [process.execPath, "app.js"] };
const PYTHON = { warmUp: 100 };

/** The apps in bench/apps. Each adds its peer when $PEER is "on". */
export const FRAMEWORKS = {
  Express: NODE,
  Fastify: NODE,
  Nest: { ...NODE, build: compile, command: () => [process.execPath, "dist/main.js"] },
  Flask: { ...PYTHON, peer: "Talisman", command: () => gunicorn("app:app") },
  // We need its session and auth middleware, so the app has those unless $PEER is "off".
  Django: { ...PYTHON, peer: "its own three", hasPeer: true, command: () => gunicorn("tasks.wsgi") },
  FastAPI: { ...PYTHON, peer: "secure", command: () => python("uvicorn", "main:app", "--port", "{port}") },
};
