import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, repo, tempProject } from "../support/project.ts";

test.each(["django", "fastapi", "nest"])(
  "the %s example is set up with no warning, and its form is found",
  async (name) => {
    const dir = tempProject();
    cpSync(join(repo, "examples", name), dir, { recursive: true });
    const { ok, warnings, project } = JSON.parse(`${(await cli(dir, ["init", "--yes", "--json"])).stdout}`);
    expect([ok, warnings, project.framework, project.writes.routes]).toEqual([true, [], name, ["/items"]]);
    expect(project.signIn.kind).not.toMatch(/unknown|none/);
  },
);
