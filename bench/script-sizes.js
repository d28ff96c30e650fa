import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { workboxWorker } from "./support/peers.js";
import { initialised } from "./support/processes.js";
import { compared, measured } from "./support/report.js";

function kilobytes(contents) {
  const { outputFiles } = buildSync({ stdin: { contents }, bundle: true, minify: true, write: false });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000;
}

/** Neither worker holds its list of precached files here: our server adds that as it serves sw.js. */
export default function scriptSizes(scratch) {
  const plain = initialised(scratch, "examples/express");
  const withOutbox = initialised(scratch, "examples/express", "--outbox", "/api/*");
  const ours = (dir, file) => kilobytes(readFileSync(join(dir, "pwa/public", file), "utf8"));
  const workbox = (name) => ["Workbox", kilobytes(workboxWorker(name))];
  return [
    compared("sw.js, defaults", ours(plain, "sw.js"), workbox("workbox.js"), "KB"),
    compared("sw.js, with the outbox", ours(withOutbox, "sw.js"), workbox("workbox-outbox.js"), "KB"),
    measured("register.js, defaults", ours(plain, "register.js"), "KB"),
  ];
}
