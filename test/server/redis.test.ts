import { existsSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { afterAll, beforeAll, describe, test } from "vitest";
import { holdBack } from "../support/proxy.ts";
import { freePort } from "../support/server.ts";
import { makeApp, newWrite, start, startRedis, useRedis } from "./support.ts";

type Server = Awaited<ReturnType<typeof start>>;

/** Passes bytes to Redis. While `hang` is pending, a connection stalls from its next `action` on. */
async function startRelay(redisPort: number) {
  const relay = { port: await freePort(), action: "", hang: Promise.resolve(), close: () => server.close() };
  const server = createServer(async (app) => {
    const redis = connect(redisPort, "127.0.0.1").on("error", () => {});
    redis.on("close", () => app.destroy()).pipe(app);
    try {
      for await (const bytes of app) {
        if (bytes.includes(`\r\n${relay.action}\r\n`)) await relay.hang;
        redis.write(bytes);
      }
    } catch {}
    redis.end();
  }).listen(relay.port, "127.0.0.1");
  return relay;
}

describe.concurrent.each([
  ["express", "redis"],
  ["fastify", "ioredis"],
  ["flask", "redis-py"],
] as const)("%s with %s", (framework, client) => {
  let dir: string;
  let redis: Awaited<ReturnType<typeof startRedis>>;
  let relay: Awaited<ReturnType<typeof startRelay>>;
  let one: Server;
  let two: Server;
  const startApp = () => start(framework, dir, { PWA_MAX_RECORDS: "30" });
  const ask = async (...words: string[]) => (await execa("redis-cli", ["-p", `${redis.port}`, ...words])).stdout;
  beforeAll(async () => {
    [dir, redis] = await Promise.all([makeApp(framework), startRedis()]);
    relay = await startRelay(redis.port);
    useRedis(dir, client, relay.port);
    [one, two] = await Promise.all([startApp(), startApp()]);
  });
  afterAll(() => void relay.close());

  test.sequential("two processes run each write once, and the records are bounded", async ({ expect }) => {
    for (let round = 0; round < 35; round++) {
      const write = newWrite(dir);
      const answers = await Promise.all([one, two, one].map((app) => write.replay(app)));
      const ran = answers.filter(({ outcome }) => !/pending|repeated/.test(`${outcome}`));
      expect(ran).toMatchObject([{ outcome: "ran" }]);
      expect(await write.replay(two)).toMatchObject({ outcome: "repeated", body: ran[0]?.body });
      expect(write.runs()).toBe(1);
    }
    expect(await ask("HLEN", "pwa:{anonymous}")).toBe("30");
    expect(Number(await ask("TTL", "pwa:{anonymous}")) / 86_400).toBeCloseTo(30, 1);
    expect(existsSync(join(dir, ".pwa-data"))).toBe(false);
  });

  test.sequential("the answer waits for its record", async ({ expect }) => {
    const hang = holdBack();
    Object.assign(relay, { action: "put", hang: hang.promise });
    const write = newWrite(dir);
    const answered = write.send(one);
    await expect.poll(write.runs, { interval: 10 }).toBe(1);
    const first = await Promise.race([answered, sleep(300, "still waiting")]);
    hang.resolve();
    expect([first, (await answered).status]).toEqual(["still waiting", 201]);
    expect((await write.replay(two)).outcome).toBe("repeated");
  });

  test.sequential("a holder on another host is pending while it gives signs of life, and then uncertain", async ({
    expect,
  }) => {
    await ask("FLUSHALL");
    const write = newWrite(dir, "/api/notes?until={gate}");
    const running = write.send(one).catch(() => "cut off");
    await expect.poll(write.runs).toBe(1);
    // As if it had begun long ago, somewhere else.
    const [id = "", text = ""] = (await ask("HGETALL", "pwa:{anonymous}")).split("\n");
    const record = JSON.parse(text);
    Object.assign(record.holder, { machine: "elsewhere", since: 0 });
    await ask("HSET", "pwa:{anonymous}", id, JSON.stringify(record));
    await expect.poll(() => ask("HEXISTS", "pwa:{beats}", record.holder.token), { interval: 500 }).toBe("1");
    expect((await write.replay(two)).outcome).toBe("pending");

    await one.stop();
    expect(await running).toBe("cut off");
    await ask("HSET", "pwa:{beats}", record.holder.token, `${Date.now() - 16_000}`);
    expect([(await write.replay(two)).outcome, write.runs()]).toEqual(["uncertain", 1]);
  });

  test.sequential("a reservation that a hanging Redis makes late does not strand the write", async ({ expect }) => {
    const [fresh, waiting] = [newWrite(dir), newWrite(dir)];
    const hang = holdBack();
    Object.assign(relay, { action: "add", hang: hang.promise });
    expect((await waiting.replay(two)).status).toBe(503);
    const answers = await Promise.all([fresh.send(two), newWrite(dir).withdraw(two)]);
    expect(answers.map(({ status }) => status)).toEqual([201, 503]);
    expect(two.output().match(/the store is failing/g)).toHaveLength(1);
    hang.resolve();
    await expect.poll(() => ask("HVALS", "pwa:{marks}")).toContain("withdrawn");
    await expect.poll(async () => (await waiting.replay(two)).status).toBe(201);
    expect([fresh.runs(), waiting.runs()]).toEqual([1, 1]);
  });

  test.sequential("an outcome that could not be recorded is recorded once Redis is back", async ({ expect }) => {
    const write = newWrite(dir, "/api/notes?until={gate}");
    const running = write.send(two);
    await expect.poll(write.runs).toBe(1);
    await ask("SAVE");
    await redis.stop();
    write.openGate();
    const [{ status, body }, replayed] = await Promise.all([running, newWrite(dir).replay(two)]);
    expect([status, replayed.status]).toEqual([201, 503]);
    redis = await redis.again();
    await expect.poll(() => write.replay(two)).toMatchObject({ outcome: "repeated", body });
  });
});
