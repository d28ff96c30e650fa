import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { repo } from "../../scripts/install.js";

export const CLI = join(repo, "bin/pwa-scaffold.js");

// Either slows the start of every Node process, which would pull each ratio towards 1.
const { NODE_EXTRA_CA_CERTS, NODE_OPTIONS, ...cleanEnv } = process.env;

/** Runs a program to its end, and returns what it printed. */
export function output(command, args, cwd, env = process.env) {
  const { status, error, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8", timeout: 900_000 });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${error ?? ""}\n${stdout}${stderr}`);
  return stdout;
}

export const node = (args, cwd, env = {}) => output(process.execPath, args, cwd, { ...cleanEnv, ...env });

/** Milliseconds by the clock, from spawning Node to its exit. */
export function timeNode(args, cwd, env) {
  const start = performance.now();
  node(args, cwd, env);
  return performance.now() - start;
}

export function peerBin(name) {
  const folder = join(repo, "bench/node_modules", name);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return join(folder, typeof bin === "string" ? bin : Object.values(bin)[0]);
}

/** A fresh copy of one of the repository's folders. */
export function copyOf(scratch, source) {
  const dir = mkdtempSync(join(scratch, "app-"));
  cpSync(join(repo, source), dir, { recursive: true });
  return dir;
}

export function initialised(scratch, source, ...flags) {
  const dir = copyOf(scratch, source);
  node([CLI, "init", "--yes", ...flags], dir);
  return dir;
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts an app on loopback, in production mode. Its port is in $PORT, and replaces "{port}" in the command. */
export async function serve(cwd, command = [process.execPath, "app.js"], settings = {}) {
  const port = await freePort();
  const [program, ...args] = command.map((word) => word.replace("{port}", port));
  const env = { ...cleanEnv, ...settings, PORT: port, NODE_ENV: "production" };
  const child = spawn(program, args, { cwd, env, stdio: ["ignore", "ignore", "pipe"] });
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  const exited = once(child, "exit");
  const stop = () => {
    process.off("exit", stop);
    child.kill();
    return exited;
  };
  process.on("exit", stop);
  const url = `http://127.0.0.1:${port}`;
  for (let tries = 0; !(await fetch(url, { headers: { Connection: "close" } }).catch(() => false)); tries++) {
    if (child.exitCode !== null || tries > 2000) throw new Error(`${command.join(" ")} did not start:\n${log}`);
    await sleep(30);
  }
  return { url, pid: child.pid, stop };
}
