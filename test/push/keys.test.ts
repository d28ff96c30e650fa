import { join } from "node:path";
import { buildSync } from "esbuild";
import { execa } from "execa";
import { expect, test } from "vitest";
import { findKeys } from "../../src/push/keys.ts";
import { repo, tempProject } from "../support/project.ts";

test("making keys never hangs, and a private key that starts with a zero byte is whole", async () => {
  const outfile = join(tempProject(), "keys.cjs");
  buildSync({ entryPoints: [join(repo, "src/push/keys.ts")], bundle: true, platform: "node", outfile });
  // In a process of its own, which can be ended. The small heap makes a collection in mid-call likely.
  const script = "console.log(JSON.stringify(Array.from({ length: 20_000 }, require(process.argv[1]).makeKeys)))";
  const { stdout } = await execa("node", ["--max-semi-space-size=1", "-e", script, outfile], { timeout: 60_000 });

  const pairs = JSON.parse(stdout);
  expect(new Set(pairs.map(({ privateKey }) => privateKey.length))).toEqual(new Set([43]));
  const { publicKey, privateKey } = pairs.find(({ privateKey }) => Buffer.from(privateKey, "base64url")[0] === 0);
  const env = { PWA_VAPID_PUBLIC_KEY: publicKey, PWA_VAPID_PRIVATE_KEY: privateKey };
  expect(findKeys(".", env)).toMatchObject({ state: "ready", publicKey });
});
