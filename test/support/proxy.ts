import { once } from "node:events";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/**
 * "drop": closed before the app sees it. "drop-after": the app answers, but the answer is lost. "stall": no answer.
 * "maintenance": a gateway's notice. A number is its bare error. A promise holds the app's answer back until it settles.
 */
export type Fault = "drop" | "drop-after" | "stall" | "maintenance" | number | Promise<unknown> | undefined;

/** Stands between the browser and an app on loopback, noting every request and failing those it is told to. */
export async function startProxy(appPort: number, { stripPrefix = "", delay = 0 } = {}) {
  const proxy = {
    url: "",
    requests: [] as { line: string; at: number; headers: IncomingMessage["headers"] }[],
    fault: ((): Fault => undefined) as (line: string, req: IncomingMessage) => Fault,
    count: (line: string) => proxy.requests.filter((seen) => seen.line === line).length,
    offline() {
      proxy.fault = () => "drop";
      server.closeAllConnections();
    },
    online() {
      proxy.fault = () => undefined;
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };

  async function relay(req: IncomingMessage, res: ServerResponse) {
    const line = `${req.method} ${req.url}`;
    const fault = proxy.fault(line, req);
    // Chromium repeats a request that fails on a reused connection, which would blur the counts.
    res.shouldKeepAlive = false;
    if (fault === "drop") return req.socket.destroy();
    if (fault === "stall") return;
    if (fault === "maintenance") {
      return res.writeHead(503, { "Content-Type": "text/html", "Retry-After": "600" }).end("<h1>Back at noon</h1>");
    }
    if (typeof fault === "number") return res.writeHead(fault, { "Content-Type": "text/html" }).end("<h1>Gateway</h1>");
    proxy.requests.push({ line, at: Date.now(), headers: req.headers });
    if (delay) await sleep(delay);
    const path = req.url?.startsWith(stripPrefix) ? req.url.slice(stripPrefix.length) : "/outside-the-app";
    const onward = request({
      host: "127.0.0.1",
      port: appPort,
      method: req.method,
      path,
      headers: req.headers,
      agent: false,
    });
    onward.on("error", () => req.socket.destroy());
    onward.on("response", async (answer) => {
      answer.on("error", () => req.socket.destroy());
      if (fault === "drop-after") return req.socket.destroy();
      await fault;
      res.writeHead(answer.statusCode ?? 502, { ...answer.headers, connection: "close" });
      answer.pipe(res);
    });
    res.on("close", () => onward.destroy());
    req.pipe(onward);
  }

  const server = createServer(relay).listen(0, "127.0.0.1");
  await once(server, "listening");
  proxy.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return proxy;
}

/** A fault that holds answers back until `resolve` is called. */
export function holdBack() {
  let resolve = () => {};
  const promise = new Promise<void>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
