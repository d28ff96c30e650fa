import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { beforeAll, describe, expect, test } from "vitest";
import { ADAPTERS, succeed } from "../support/site.ts";
import { makePeopleApp, start } from "./support.ts";

/** The response as it is on the wire, less our own headers and the time. */
async function wire(port: number, line: string) {
  const socket = connect(port, "127.0.0.1");
  socket.write(`${line} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n`);
  return (await text(socket)).replace(/^(pwa-[\w-]+|date): .*\r\n/gim, "");
}

const head = (...args: unknown[]) => `GET /head?args=${encodeURIComponent(JSON.stringify(args))}`;
const HEADS = [
  head(200, "Just fine", { "X-One": "1" }),
  head(200, null, { "X-One": ["1", "2"] }),
  head(200, { "X-One": "1", "x-one": "2" }),
  head(201, ["Set-Cookie", "a=1", "Set-Cookie", "b=2", "Content-Type", "text/plain"]),
  head(202, "Taken", [
    ["Link", "<a>"],
    ["Link", "<b>"],
  ]),
];

describe.each(ADAPTERS)("%s", (framework) => {
  let ports: number[];
  beforeAll(async () => {
    const dirs = await Promise.all([makePeopleApp(framework), makePeopleApp(framework)]);
    await succeed(dirs[1], ["remove", "--yes"]);
    ports = (await Promise.all(dirs.map((dir) => start(framework, dir)))).map(({ port }) => port);
  });

  test.each([
    "GET /data?Cache-Control=public&Vary=Accept",
    "HEAD /data",
    "OPTIONS /missing",
    "GET /missing",
    "POST /api/gated",
    ...(framework === "express" ? HEADS : []),
  ])("answers %s as it does without us", async (line) => {
    const [ours, plain] = await Promise.all(ports.map((port) => wire(port, line)));
    // Header names have no case.
    expect(ours.toLowerCase()).toBe(plain.toLowerCase());
    expect(ours).toMatch(/^HTTP\/1.1 [2-4]/);
  });
});
