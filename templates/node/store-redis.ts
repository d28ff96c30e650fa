import { readFileSync } from "node:fs";
import { join } from "node:path";
import { warnOnce } from "./faults.ts";
import { env, runtimeDir } from "./settings.ts";
import type { Shelf, Store } from "./store.ts";

interface Client {
  /** ioredis. */
  call?(...words: string[]): Promise<unknown>;
  /** node-redis. */
  sendCommand(words: string[]): Promise<unknown>;
}

export function redisStore(chosen: object): Store {
  const client = chosen as Client;
  const script = readFileSync(join(runtimeDir, "store.lua"), "utf8");

  function run(action: string, shelf: Shelf, id: string, value = ""): Promise<unknown> {
    const key = `${env("PWA_REDIS_PREFIX") ?? "pwa"}:{${shelf.name}}`;
    const words = ["EVAL", script, "2", key, `${key}:times`, action, id, value, `${shelf.lifetime}`, `${shelf.limit}`];
    return client.call ? client.call(...words) : client.sendCommand(words);
  }

  async function write(action: string, shelf: Shelf, id: string, value: string): Promise<boolean> {
    const changed = Number(await run(action, shelf, id, value));
    if (changed > 1)
      warnOnce(
        `the store holds over ${shelf.limit} items on its "${shelf.name}" shelf, so the oldest are dropped early.`,
      );
    return changed > 0;
  }

  return {
    async get(shelf, id) {
      const value = await run("get", shelf, id);
      return value ? String(value) : undefined;
    },
    add: (shelf, id, value) => write("add", shelf, id, value),
    put: (shelf, id, value) => write("put", shelf, id, value),
    remove: (shelf, id) => run("remove", shelf, id),
    find: async (shelf, part) => ((await run("find", shelf, part)) as unknown[]).map(String),
  };
}
