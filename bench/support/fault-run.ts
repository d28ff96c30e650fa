import { writeFileSync } from "node:fs";
import { test } from "vitest";
import { faultRun, judgeFaultRun } from "../../test/support/fault-run.ts";
import { startSite } from "../../test/support/site.ts";
import { newVisitor } from "../../test/support/visitor.ts";

// Only gathers the result: outbox.js reports it.
test("the fault run", async () => {
  const { file, ...plan } = JSON.parse(process.env.FAULT_RUN ?? "");
  const site = await startSite("express", { flags: ["--cache-signed-in", "--outbox", "/*"] });
  const run = await faultRun(site, await newVisitor(), plan);
  writeFileSync(file, JSON.stringify({ ...run, wrong: judgeFaultRun(run) }));
});
