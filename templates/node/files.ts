import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import { answer, type Exchange } from "./exchange.ts";
import { currentRelease } from "./release.ts";
import { digest, hashOf } from "./revisions.ts";

// Named here because the system's own table can be wrong: Windows may call .js text/plain.
const TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".ico": "image/x-icon",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json; charset=utf-8",
  ".png": "image/png",
  ".svg": "image/svg+xml",
};
const MANIFEST_TYPE = "application/manifest+json; charset=utf-8";

const bodies = new Map<string, { tag: string; plain: Buffer; gzipped: Buffer | undefined }>();

/** Answers if the request is for one of the files in public/. */
export function serveFile(exchange: Exchange): boolean {
  const { path, req } = exchange;
  const { id, files, onUse, served } = currentRelease(path === "sw.js");
  const asset = served.get(path);
  if (!asset?.size) return false;

  const type = path === "manifest.json" ? MANIFEST_TYPE : (TYPES[extname(path)] ?? "application/octet-stream");
  const tag = path === "sw.js" ? digest(id + hashOf(asset)) : hashOf(asset);
  let body = bodies.get(path);
  if (body?.tag !== tag) {
    const prefix = path === "sw.js" ? `self.PWA_RELEASE = ${JSON.stringify({ id, files, onUse })};\n` : "";
    const plain = Buffer.concat([Buffer.from(prefix), readFileSync(asset.path)]);
    body = { tag, plain, gzipped: type.includes("charset") ? gzipSync(plain) : undefined };
    bodies.set(path, body);
  }

  const headers = {
    "Cache-Control": path.startsWith("pwa/icons/") ? "public, max-age=3600" : "no-cache",
    "Content-Type": type,
    ETag: `W/"${tag}"`,
    Vary: "Accept-Encoding",
    "X-Content-Type-Options": "nosniff",
  };
  if (req.headers["if-none-match"]?.includes(tag)) return answer(exchange, 304, headers);
  if (body.gzipped && /\bgzip\b(?!;\s*q=0(?![.\d]*[1-9]))/.test(String(req.headers["accept-encoding"]))) {
    return answer(exchange, 200, { ...headers, "Content-Encoding": "gzip" }, body.gzipped);
  }
  return answer(exchange, 200, headers, body.plain);
}
