import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { tempProject } from "../support/project.ts";

test("the layer check names upward imports, cycles and tests of a framework's name", () => {
  const root = tempProject({
    "files/a.ts": 'import { b } from "../plan/b.ts";\n',
    "plan/b.ts": 'export const b = () => import("../files/a.ts");\n',
    "plan/c.ts": 'export const c = (name) => name === "flask";\n',
    "frameworks/d.ts": 'export const d = (name) => name === "flask";\n',
  });
  const { status, stderr } = spawnSync(process.execPath, ["scripts/check-layers.js", root], { encoding: "utf8" });
  expect(stderr.trim().split("\n").sort()).toEqual([
    expect.stringMatching(/^Import cycle: .*files\/a.ts > plan\/b.ts/),
    "files/a.ts imports plan/b.ts, from a layer above it",
    "plan/c.ts tests a framework's name",
  ]);
  expect(status).toBe(1);
});
