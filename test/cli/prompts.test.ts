import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { execa } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { repo, snapshot, tempProject, writeFiles } from "../support/project.ts";
import { edit, flaskApp, forms, page, read, readJson, setUpProject, svg, withSignIn } from "./apps.ts";

const BIN = join(repo, "bin/pwa-scaffold.js");
const IN_A_PTY = "import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))";

function terminal(dir, ...args) {
  const command = ["sh", "-c", 'stty cols 200 rows 50; exec "$@"', "sh", "node", BIN, ...args];
  const child = execa("python3", ["-c", IN_A_PTY, ...command], { cwd: dir, reject: false });
  onTestFinished(() => child.kill("SIGKILL"));
  let unread = "";
  child.stdout.on("data", (chunk) => {
    unread += chunk;
  });
  return {
    async answer(question, keys) {
      await expect.poll(() => stripVTControlCharacters(unread), { interval: 20 }).toMatch(question);
      unread = "";
      child.stdin.write(keys);
    },
    async end() {
      const { exitCode, stdout } = await child;
      return { exitCode, screen: stripVTControlCharacters(stdout) };
    },
  };
}

test("init asks what it cannot tell, and prints a command that gives the same project", async () => {
  const files = {
    "requirements.txt": withSignIn["requirements.txt"],
    "one.py": withSignIn["app.py"],
    "two.py": withSignIn["app.py"],
    "templates/base.html": page().replace("Tasks", "{{ title }}").replace("Hello", forms),
  };
  const logo = join(tempProject({ "my art.svg": svg() }), "my art.svg");
  const dir = tempProject(files);
  const session = terminal(dir, "init");
  await session.answer("Which file makes the app?", "\x1b[B\r");
  await session.answer("App name", `Tom & Jerry's "$list"\r`);
  await session.answer("Short name", "Tom\r");
  await session.answer("Logo file", `'${logo}'\r`);
  await session.answer(/Theme colour.*Enter for #008080/, "tea\r");
  await session.answer(/must be a CSS colour[\s\S]*Theme colour/, "teal\r");
  await session.answer("Keep signed-in pages", "\x1b[B\r");
  await session.answer("make changes offline", "y");
  await session.answer("Which of these routes", " \r");
  await session.answer("Write these changes?", "\r");
  const { exitCode, screen } = await session.end();
  expect(exitCode, screen).toBe(0);
  expect(readJson(dir, "pwa.config.json")).toMatchObject({
    app: { entry: "two.py" },
    manifest: { name: `Tom & Jerry's "$list"`, short_name: "Tom", theme_color: "teal" },
    cache: { signedIn: true },
    outbox: { routes: ["/notes/*/done"] },
  });

  const [, printed] = screen.match(/npx pwa-scaffold (init --yes .*)/);
  const again = tempProject(files);
  await execa("sh", ["-c", `node "$0" ${printed}`, BIN], { cwd: again });
  expect(snapshot(again)).toEqual(snapshot(dir));
});

test.each([
  ["Ctrl-C", "\x03"],
  ["Ctrl-D", "\x04"],
  ["Escape", "\x1b"],
  ["no", "n"],
])("%s at the last question writes nothing", async (_, keys) => {
  const dir = tempProject({ ...flaskApp, "a.svg": svg() });
  const before = snapshot(dir);
  const session = terminal(dir, "init", "--logo", "a.svg", "--theme-color", "teal");
  await session.answer("Write these changes?", keys);
  expect((await session.end()).exitCode).toBe(1);
  expect(snapshot(dir)).toEqual(before);
});

test("Enter does not overwrite an edited file; yes does", async () => {
  const dir = await setUpProject();
  writeFiles(dir, { "pwa/public/manifest.json": "{}" });
  for (const [keys, exitCode] of [
    ["\r", 1],
    ["y", 0],
  ]) {
    const session = terminal(dir, "generate");
    await session.answer("Discard your version", keys);
    expect((await session.end()).exitCode).toBe(exitCode);
    expect(read(dir, "pwa/public/manifest.json") === "{}").toBe(exitCode === 1);
  }
});

test("a file saved while the question waits is not overwritten", async () => {
  const dir = await setUpProject();
  const session = terminal(dir, "remove");
  await session.answer("Remove these?", "");
  edit(dir, "app.py", (text) => `${text}# later\n`);
  const before = snapshot(dir);
  await session.answer("", "y");
  expect((await session.end()).screen).toContain("changed while the command was running");
  expect(snapshot(dir)).toEqual(before);
});
