import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { cli, repo, tempProject } from "../support/project.ts";

test.each([
  ["express", "pwa/public/icons"],
  ["flask", "notes/pwa/public/icons"],
])("a released %s project keeps its icons, and only a missing one is drawn again", async (kind, folder) => {
  const dir = tempProject();
  await execa("tar", ["-xzf", join(repo, `test/deploy/released/${kind}.tgz`)], { cwd: dir });
  const icons = () =>
    Object.fromEntries(
      readdirSync(join(dir, folder)).map((name) => [name, readFileSync(join(dir, folder, name), "hex")]),
    );
  const released = icons();
  rmSync(join(dir, folder, "icon-48.png"));

  expect((await cli(dir, ["generate"])).exitCode).toBe(0);
  expect(icons()).toEqual({ ...released, "icon-48.png": expect.stringMatching(/^89504e47/) });
  expect((await cli(dir, ["generate", "--check"])).exitCode).toBe(0);
});
