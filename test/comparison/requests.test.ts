import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ENGINES } from "../support/tab.ts";
import { askTwice, generatedCases, TABLE } from "./cases.ts";
import { type App, openComparison, startApps } from "./compare.ts";
import { comparable } from "./differences.ts";

const SEED = Number(process.env.COMPARISON_SEED ?? 1);
const GENERATED = Number(process.env.COMPARISON_CASES ?? 20);

let apps: App[];
beforeAll(async () => {
  apps = await startApps();
});

describe.each(ENGINES)("%s", (engine) => {
  let comparison: Awaited<ReturnType<typeof openComparison>>;
  beforeAll(async () => {
    comparison = await openComparison(apps, engine);
  });
  afterAll(() => comparison.close());

  // Each engine gets other cases.
  const generated = generatedCases(SEED * ENGINES.length + ENGINES.indexOf(engine), GENERATED);
  const named = generated.map((spec) => [JSON.stringify(spec), spec]);

  test.each([...Object.entries(TABLE), ...named])("%s", async (_name, spec) => {
    // Left alone, Firefox reuses a font whatever its headers say.
    const onlySeen = engine === "firefox" && spec.kind === "font";
    const { received } = await comparison.compare(askTwice(comparable(spec, engine)), { onlySeen });
    expect(received[0].line).toContain("/case/");
  });
});
