import { existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import type { Fault } from "./proxy.ts";
import type { Site } from "./site.ts";
import { fetchIn, flush, outbox, postJson, ready, signIn, stopWorker } from "./visitor.ts";

/** Mulberry32: the same seed gives the same faults. */
function seeded(seed: number) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

const NETWORK_FAULTS = ["drop", "drop-after", "503", "stall", "worker stopped"];

/** A file where the data folder should be makes every use of the store fail. */
function breakableStore(site: Site) {
  const [folder, aside] = [join(site.dir, ".pwa-data"), join(site.dir, ".pwa-data-aside")];
  return {
    isBroken: () => existsSync(aside),
    break() {
      renameSync(folder, aside);
      writeFileSync(folder, "");
    },
    mend() {
      rmSync(folder);
      renameSync(aside, folder);
    },
  };
}

/** Presses the form's button some times over, and waits until the write has been answered or queued. */
async function writeByForm(page: Page, text: string, presses: number) {
  await page.evaluate(
    ([text, presses]) => {
      window.acknowledged = false;
      addEventListener("pwa:queued", ({ detail }) => {
        window.acknowledged ||= detail.fields.some(([, value]) => value === text);
      });
      note.text.value = text;
      for (let press = 0; press < presses; press++) setTimeout(() => note.requestSubmit(), press * 100);
    },
    [text, presses] as const,
  );
  await page.waitForFunction(() => window.acknowledged !== false && "pwa" in window);
  await ready(page);
}

/**
 * Two people in turn write from two tabs, by script and by a form that redirects, while the network, the worker, the
 * server and its store fail at random. Returns what was made, applied, and left for its author to look at.
 */
export async function faultRun(site: Site, first: Page, { writes, seed }: { writes: number; seed: number }) {
  const random = seeded(seed);
  const tabs = [first, await first.context().newPage()];
  const store = breakableStore(site);
  const faults: Record<string, number> = {};
  const count = (kind: string) => {
    faults[kind] = (faults[kind] ?? 0) + 1;
  };
  let next: Fault[] = [];
  let mayStopWorker = false;
  let recovering: Promise<unknown> = Promise.resolve();

  site.proxy.fault = (line, req): Fault => {
    if (!/^POST (\/api)?\/notes$/.test(line)) return undefined;
    if (next.length > 0) return next.shift();
    if (random() > 0.4) return undefined;
    const kind = NETWORK_FAULTS[Math.floor(random() * NETWORK_FAULTS.length)];
    if (kind === "worker stopped" && !mayStopWorker) return undefined;
    count(kind);
    if (kind === "worker stopped") {
      // Chromium hands a script's request to a new worker once. A second stop would fail the page's fetch outright.
      mayStopWorker = false;
      recovering = stopWorker(first);
      return recovering;
    }
    if (kind === "stall") setTimeout(() => req.socket.destroy(), 1000);
    return kind === "503" ? 503 : (kind as Fault);
  };

  async function become(person: string) {
    await fetchIn(first, "/logout", { method: "POST", redirect: "manual" }).catch(() => {});
    await signIn(first, site.url, person);
    for (const tab of tabs) await tab.goto(`${site.url}/notes`).then(() => ready(tab));
  }
  const nudge = () => Promise.race([Promise.all(tabs.map(flush)).catch(() => {}), sleep(1500)]);

  async function write(text: string) {
    const tab = tabs[Math.floor(random() * tabs.length)];
    const style = random();
    mayStopWorker = style >= 0.3;
    // Behind others, a write is acknowledged at once, and a later press is meant.
    if (style < 0.1 && next.length === 0 && (await outbox(tab)).length === 0) {
      count("pressed three times");
      next = [sleep(1500)];
      return writeByForm(tab, text, 3);
    }
    if (style < 0.3) return writeByForm(tab, text, 1);
    const { status } = await postJson(tab, "/api/notes", { text });
    if (status !== 201 && status !== 202) throw new Error(`${text} got ${status}`);
  }

  const people = ["first", "second"];
  const made: string[] = [];
  const turn = Math.min(Math.ceil(writes / 3), 100);
  for (let number = 0; number < writes; number++) {
    const person = people[Math.floor(number / turn) % people.length];
    await recovering;
    if (number % turn === 0) {
      if (number > 0) count("change of person");
      await become(person);
    }
    next = [];
    const place = number % turn;
    // The last write of a turn is left waiting for its author.
    if (place === turn - 1) next = Array(3).fill("drop");
    if (place === 2) {
      count("store failed");
      store.break();
      next = ["drop-after"];
    }
    if (place === 4) {
      store.mend();
      // Its backlog is written within a second. A kill before that is the limit that docs/store.md states.
      await sleep(2000);
    }
    if (place === Math.floor(turn / 2) + 2) {
      count("server killed");
      recovering = sleep(random() * 80).then(site.restart);
    }
    await write(`note ${number}`);
    made.push(`${person}:note ${number}`);
    if (place !== turn - 1 && random() < 0.5) await nudge();
  }

  await recovering;
  if (store.isBroken()) store.mend();
  mayStopWorker = false;
  const shown: string[] = [];
  for (const person of people) {
    await become(person);
    const isWaiting = async () => (await outbox(first)).some(({ state }) => state === "waiting" || state === "sign-in");
    for (let round = 0; round < 600 && (await isWaiting()); round++) await nudge().then(() => sleep(100));
    shown.push(...(await outbox(first)).map(({ fields }) => `${person}:${fields[0][1]}`));
  }
  return { made, applied: site.applied(), shown, faults };
}

/** A write that is neither applied nor shown is lost. */
export function judgeFaultRun({ made, applied, shown }: Awaited<ReturnType<typeof faultRun>>) {
  return {
    lost: made.filter((write) => !applied.includes(write) && !shown.includes(write)),
    doubled: applied.filter((write, index) => applied.indexOf(write) !== index),
    "sent as someone else": applied.filter((write) => !made.includes(write)),
  };
}
