import { execa } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { onPath } from "../../scripts/find-browser.js";
import { session } from "../server/http.ts";
import { warningsOf } from "../server/support.ts";
import { writeFiles } from "../support/project.ts";
import { freePort, startServer } from "../support/server.ts";
import { doctorFindings, gunicorn, newState, openFolder, setUp, writesWaitForTheirAuthor } from "./support.ts";

const COMMANDS = { express: ["node", "app.js"], flask: gunicorn(1) };
const KINDS = ["express", "flask"] as const;

// Root ignores permissions. Nobody is still let read, since the test's packages may be in root's home.
const READ_ANYTHING = ["--inh-caps=+dac_read_search", "--ambient-caps=+dac_read_search"];
const AS_NOBODY =
  process.getuid?.() === 0 ? ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", ...READ_ANYTHING] : [];

test.each(KINDS)("%s in a read-only folder, as an unprivileged user", async (kind) => {
  const [dir, state] = [await setUp(kind), newState()];
  await execa("chmod", ["-R", "a-w", dir]);
  onTestFinished(async () => void (await execa("chmod", ["-R", "u+w", dir])));
  const app = await startServer(dir, [...AS_NOBODY, ...COMMANDS[kind]], { env: state.env });
  const warning = [expect.stringMatching(/cannot be written.*Set PWA_DATA_HOME/)];
  await expect.poll(() => warningsOf(app)).toEqual(warning);
  await writesWaitForTheirAuthor(app.port, state.applied);
  expect([await doctorFindings(app.url), warningsOf(app)]).toEqual([["server.store-temporary"], warning]);

  // As the manual's Dockerfile has it: a folder that is the user's own.
  const data = openFolder(0o700);
  if (AS_NOBODY.length > 0) await execa("chown", ["65534", data]);
  const mended = await startServer(dir, [...AS_NOBODY, ...COMMANDS[kind]], {
    env: { ...state.env, PWA_DATA_HOME: data },
  });
  expect([await doctorFindings(mended.url), warningsOf(mended)]).toEqual([[], []]);
});

const CLUSTER = `import cluster from "node:cluster";
cluster.setupPrimary({ exec: "app.js" });
for (let count = 0; count < 3; count++) cluster.fork();
`;

test.each([
  ["express", ["node", "cluster.js"]],
  ["flask", gunicorn(3)],
] as const)("%s with three workers", async (kind, command) => {
  const [dir, state] = [await setUp(kind), newState()];
  writeFiles(dir, { "cluster.js": CLUSTER });
  const app = await startServer(dir, [...command], { env: state.env });
  await writesWaitForTheirAuthor(app.port, state.applied);
  expect(warningsOf(app)).toEqual([]);
});

test.each(KINDS)("%s behind nginx with proxy_cache on", async (kind) => {
  const [dir, state, port] = [await setUp(kind), newState(), await freePort()];
  const app = await startServer(dir, COMMANDS[kind], { env: state.env });
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`);
  writeFiles(dir, {
    "nginx.conf": `daemon off; pid nginx.pid; events {}
      http { access_log off; ${folders.join(" ")} proxy_cache_path cache keys_zone=site:1m;
        server { listen 127.0.0.1:${port}; proxy_cache site; add_header X-Cache $upstream_cache_status;
          location / { proxy_set_header Host $http_host; proxy_pass ${app.url}; } } }`,
  });
  const command = [onPath("nginx") ?? "/usr/sbin/nginx", "-e", "stderr", "-p", dir, "-c", "nginx.conf"];
  const nginx = await startServer(dir, command, { port });

  const [member, stranger] = [session(nginx.url), session(nginx.url)];
  await member.send("/in?user=first");
  await member.send("/api/news");
  expect((await stranger.send("/api/news")).headers).toMatchObject({ "x-cache": "HIT", "pwa-viewer": "private" });
  expect([await member.stamp(), await stranger.stamp()]).toEqual([expect.stringMatching(/^\w{16}$/), "anonymous"]);
  await writesWaitForTheirAuthor(port, state.applied);
});
