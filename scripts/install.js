// Installs what the demo and the tests need. Node's own modules only: this runs before any package is there.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onPath } from "./find-browser.js";

export const repo = fileURLToPath(new URL("..", import.meta.url));
const windows = process.platform === "win32";

export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

const succeeds = (command, args, cwd) =>
  spawnSync(command, args, { cwd, stdio: "inherit", shell: windows && command === "npm" }).status === 0;

export function run(command, args, cwd = repo) {
  if (!succeeds(command, args, cwd)) fail(`This failed: ${command} ${args.join(" ")}`);
}

/** Does the work unless it was done before for the same input file. */
function unlessCurrent(input, folder, work) {
  const marker = join(folder, ".installed-from");
  const hash = createHash("sha256").update(readFileSync(input)).digest("hex");
  if (existsSync(marker) && readFileSync(marker, "utf8") === hash) return;
  work();
  writeFileSync(marker, hash);
}

export function installPackages(dir) {
  unlessCurrent(join(dir, "package-lock.json"), join(dir, "node_modules"), () =>
    run("npm", ["ci", "--ignore-scripts", "--loglevel=error"], dir),
  );
}

/** Installs Debian packages where that needs no password, and otherwise prints the command. */
export function installSystem(packages, brew) {
  const asRoot = process.getuid?.() === 0;
  const canSudo = () => onPath("sudo") && spawnSync("sudo", ["-n", "true"]).status === 0;
  if (onPath("apt-get") && (asRoot || canSudo())) {
    const apt = (...args) => {
      const command = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args];
      return asRoot ? succeeds(command[0], command.slice(1)) : succeeds("sudo", command);
    };
    if (apt("update") && apt("install", "-y", "--no-install-recommends", ...packages)) return;
  }
  const command =
    process.platform === "darwin" ? `brew install ${brew.join(" ")}` : `sudo apt-get install ${packages.join(" ")}`;
  fail(
    `Missing: ${packages.join(", ")}. Install with:\n\n  ${command}\n\nOr name a browser in CHROMIUM_PATH, FIREFOX_PATH or WEBKIT_PATH.`,
  );
}

/** A virtual environment in `dir`, from its requirements.txt. Returns its python. */
export function installPython(dir) {
  const python = process.env.PYTHON ?? (windows ? "python" : "python3");
  const inVenv = join(dir, ".venv", windows ? "Scripts/python.exe" : "bin/python");
  unlessCurrent(join(dir, "requirements.txt"), join(dir, ".venv"), () => {
    if (spawnSync(python, ["-c", "import ensurepip, venv"]).status !== 0) installSystem(["python3-venv"], ["python"]);
    run(python, ["-m", "venv", ".venv"], dir);
    run(inVenv, ["-m", "pip", "install", "--quiet", "-r", "requirements.txt"], dir);
  });
  return inVenv;
}
