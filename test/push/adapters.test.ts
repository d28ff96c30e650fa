import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { session } from "../server/http.ts";
import { startRedis, warningsOf } from "../server/support.ts";
import { cli, venvBin } from "../support/project.ts";
import { startServer } from "../support/server.ts";
import { commandFor, configure, copySite, editFile, succeed } from "../support/site.ts";
import { startPushService, TRUST } from "./service.ts";
import { ORIGIN, post } from "./support.ts";

test.each([
  ["django", "mysite/pwa", "1", "from django.conf import settings\n    url = settings.REDIS"],
  ["fastapi", "pwa", "first", "from main import REDIS as url"],
] as const)("%s: two hosts share writes and subscriptions through Redis", async (framework, folder, viewer, getUrl) => {
  const [dir, redis, service] = await Promise.all([copySite(framework), startRedis(), startPushService()]);
  await succeed(dir, ["init", "--yes", "--outbox", "/notes", "--push"]);
  await configure(dir, { push: { hosts: [service.host] } });
  const settings = framework === "django" ? "mysite/settings.py" : "main.py";
  editFile(dir, settings, /$/, `REDIS = "redis://127.0.0.1:${redis.port}"\n`);
  editFile(dir, `${folder}/hooks.py`, /return None$/m, `${getUrl}\n    return __import__("redis").Redis.from_url(url)`);
  const hosts = await Promise.all([1, 2].map(() => startServer(dir, commandFor(framework))));
  const [one, two] = hosts.map(({ url }) => session(url));
  await one.signIn("first");
  const device = service.newDevice();
  const subscription = { ...device.subscription, origin: ORIGIN };
  expect((await post(one, "subscribe", subscription, { "sec-fetch-site": "cross-site" })).status).toBe(403);
  expect((await post(one, "subscribe", "x".repeat(50_000))).status).toBe(413);
  expect((await post(one, "subscribe", subscription)).status).toBe(200);

  const key = { "idempotency-key": randomUUID() };
  expect((await one.submit("/notes", { text: "Milk" }, key)).outcome).toBe("ran");
  for (const [name, value] of one.jar) two.jar.set(name, value);
  expect((await two.submit("/notes", { text: "Milk" }, key)).outcome).toBe("repeated");
  expect(existsSync(join(dir, ".pwa-data/store.sqlite3"))).toBe(false);

  const env = { ...TRUST, VIRTUAL_ENV: join(venvBin("python"), "../..") };
  const send = async () => (await cli(dir, ["push", "send", "--to", viewer, "--title", "Hello"], { env })).all;
  expect(await send()).toContain("Sent to 1 of 1");
  expect(device.received).toMatchObject([{ payload: { viewer: await one.stamp(), notification: { title: "Hello" } } }]);
  await two.submit("/logout");
  expect([await send(), hosts.flatMap(warningsOf)]).toEqual([expect.stringContaining("no live subscription"), []]);
});
