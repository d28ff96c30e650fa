import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { workboxWorker } from "./support/peers.js";
import { initialised, serve } from "./support/processes.js";
import { compared, measured } from "./support/report.js";

/** Kilobytes on the wire, gzipped by our own middleware. */
async function served(dir, path) {
  const { url, stop } = await serve(dir);
  const { ok, headers } = await fetch(url + path, { method: "HEAD" });
  await stop();
  if (!ok || headers.get("Content-Encoding") !== "gzip") throw new Error(`${path} was not served gzipped`);
  return headers.get("Content-Length") / 1000;
}

/** Workbox's own build is minified. */
const workbox = (name) => [
  "Workbox",
  gzipSync(transformSync(workboxWorker(name), { minify: true }).code).length / 1000,
];

export default async function workerSize(scratch) {
  const plain = initialised(scratch, "bench/apps/express");
  const withOutbox = initialised(scratch, "bench/apps/express", "--outbox", "/api/*");
  return [
    compared("sw.js as served", await served(plain, "/sw.js"), workbox("workbox.js"), "KB"),
    compared("sw.js with the outbox", await served(withOutbox, "/sw.js"), workbox("workbox-outbox.js"), "KB"),
    measured("register.js as served", await served(plain, "/pwa/register.js"), "KB"),
  ];
}
