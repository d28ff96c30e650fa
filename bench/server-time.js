import { Agent, get } from "node:http";
import { cpuTime } from "./support/cpu-time.js";
import { FRAMEWORKS } from "./support/frameworks.js";
import { copyOf, initialised, serve } from "./support/processes.js";
import { estimated } from "./support/report.js";
import { estimate, interleave, mapValues, median } from "./support/sampling.js";

/** Two processes of one app can differ by a few percent, so the interval is taken across starts. */
const STARTS = 5;
const ROUNDS = 30;
/** Few, so that the contenders of one round meet the same conditions. */
const REQUESTS = 40;

const COOKIES = "_ga=GA1.1.1234567890.1700000000; lang=en";
const BROWSER = {
  "User-Agent": "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36",
  "Accept-Encoding": "gzip, deflate, br, zstd",
  "Accept-Language": "en-GB,en;q=0.9",
  "Sec-Fetch-Site": "same-origin",
  // As behind a proxy. On FastAPI, a request straight from this machine is taken for development.
  "X-Forwarded-For": "192.0.2.1",
};
const ROUTES = {
  "/": { Accept: "text/html,*/*;q=0.8", "Sec-Fetch-Mode": "navigate", "Sec-Fetch-Dest": "document" },
  "/json": { Accept: "*/*", "Sec-Fetch-Mode": "cors", "Sec-Fetch-Dest": "empty" },
};

/** Gives the response's headers. */
const send = ({ url, ...options }) =>
  new Promise((resolve, reject) => {
    get(url, options, (response) => {
      if (response.statusCode !== 200) reject(new Error(`${url} answered ${response.statusCode}`));
      response.resume().on("end", () => resolve(response.headers));
    }).on("error", reject);
  });

/** A page and JSON, each signed out and signed in. */
async function requestsFor(origin, agent) {
  const given = (await send({ url: `${origin}/in` }))["set-cookie"] ?? [];
  const signedIn = [COOKIES, ...given.map((cookie) => cookie.split(";")[0])].join("; ");
  return Object.entries(ROUTES).flatMap(([path, headers]) =>
    [COOKIES, signedIn].map((Cookie) => ({ url: origin + path, agent, headers: { ...BROWSER, ...headers, Cookie } })),
  );
}

async function start({ dir, env }, command) {
  const { url, pid, stop } = await serve(dir, command, env);
  const agent = new Agent({ keepAlive: true, timeout: 60_000 });
  const requests = await requestsFor(url, agent);
  async function microsecondsEach(count) {
    const before = cpuTime(pid);
    for (let sent = 0; sent < count; sent++) await send(requests[sent % requests.length]);
    return (cpuTime(pid) - before) / count;
  }
  return { requests, microsecondsEach, stop };
}

/** Time saved by skipping the work would not count. */
async function checkContenders({ ours, withPeer }) {
  const [out, signedIn] = [await send(ours.requests[0]), await send(ours.requests[1])];
  if (out["pwa-viewer"] !== "anonymous" || !/^[\da-f]{16}$/.test(signedIn["pwa-viewer"])) {
    throw new Error(`Our middleware did not name the viewers: ${out["pwa-viewer"]}, ${signedIn["pwa-viewer"]}`);
  }
  if (!(await send(withPeer.requests[0]))["x-content-type-options"]) throw new Error("The peer is not running");
}

/** What we and the peer each add, in one start of the servers. */
async function sampleStart(contenders, { command, warmUp }) {
  const starting = Object.entries(contenders).map(async ([name, app]) => [name, await start(app, command())]);
  const servers = Object.fromEntries(await Promise.all(starting));
  await checkContenders(servers);
  await Promise.all(Object.values(servers).map((server) => server.microsecondsEach(warmUp)));
  const turns = mapValues(servers, (server) => () => server.microsecondsEach(REQUESTS));
  const { plain, ours, withPeer, withoutPeer = plain } = await interleave(ROUNDS, turns);
  await Promise.all(Object.values(servers).map((server) => server.stop()));
  const added = (more, less) => median(more.map((value, round) => value - less[round]));
  return { ours: added(ours, plain), peer: added(withPeer, withoutPeer) };
}

function contendersFor(scratch, source, { build, hasPeer }) {
  const [plain, ours] = [copyOf(scratch, source), initialised(scratch, source)];
  for (const dir of [plain, ours]) build?.(dir);
  return {
    plain: { dir: plain },
    ours: { dir: ours },
    withPeer: { dir: plain, env: { PEER: "on" } },
    ...(hasPeer && { withoutPeer: { dir: plain, env: { PEER: "off" } } }),
  };
}

/** `only` is a framework's name, as in `npm run bench server-time:flask`. */
export default async function serverTime(scratch, only) {
  const chosen = Object.entries(FRAMEWORKS).filter(([name]) => !only || name.toLowerCase() === only);
  if (chosen.length === 0) throw new Error(`There is no framework "${only}"`);
  const rows = [];
  for (const [name, framework] of chosen) {
    const contenders = contendersFor(scratch, `bench/apps/${name.toLowerCase()}`, framework);
    const starts = [];
    while (starts.length < STARTS) starts.push(await sampleStart(contenders, framework));
    const of = (side) => estimate(starts.map((added) => added[side]));
    rows.push(estimated(`Server time, ${name}`, of("ours"), [framework.peer, of("peer")], "µs"));
  }
  return rows;
}
