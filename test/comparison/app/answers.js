const { readFileSync } = require("node:fs");
const { setTimeout: sleep } = require("node:timers/promises");
const { gzipSync } = require("node:zlib");

const MODIFIED = "Wed, 01 Jan 2025 00:00:00 GMT";
const PDF =
  "%PDF-1.1\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[]/Count 0>>endobj\ntrailer<</Root 1 0 R>>\n";

/** Each answer shows how many the server has given, so a stale one can be told from a new one. */
async function bodyOf({ kind, type, hits, html = "", extra = "", bare }, res) {
  if (bare) return ["text/html", `<link rel="icon" href="data:,">${bare}`];
  if (type === "pdf") return ["application/pdf", PDF];
  if (kind === "image")
    return ["image/svg+xml", `<svg xmlns="http://www.w3.org/2000/svg" width="${hits}" height="1"/>`];
  if (kind === "script") return ["text/javascript", `window.version = ${hits};`];
  if (kind === "style") return ["text/css", `:root { --version: ${hits} } ${extra}`];
  if (kind === "font") return ["font/woff2", readFileSync(process.env.FONT)];
  if (["fetch", "xhr", "beacon", "download"].includes(kind)) return ["application/json", `{"version":${hits}}`];
  const page = await new Promise((done) =>
    res.render("page", { text: `Version ${hits}`, body: html }, (_, text) => done(text)),
  );
  // The tags that `init` adds would change the length.
  return ["text/html", page.padEnd(3000)];
}

function redirect({ redirect: status, elsewhere }, req, res) {
  const host = elsewhere ? `//localhost:${process.env.PORT}` : "";
  res.writeHead(status, { Location: `${host}/case/${req.params.id}/onward` }).end();
}

exports.answerCase = async (spec, req, res) => {
  if (spec.redirect && !req.params.step) return redirect(spec, req, res);
  if (spec.challenge && !req.get("Authorization")) {
    return res
      .status(401)
      .set("WWW-Authenticate", `${spec.challenge} realm="${req.params.id}"`)
      .send(`<link rel="icon" href="data:,"><h1>Who?</h1>`);
  }
  spec.hits++;
  const [type, text] = await bodyOf(spec, res);
  await sleep(spec.delay ?? 0);
  res.set({ "Content-Type": type, ...spec.headers });
  // On localhost, the bar would name a page's unknown cookie.
  if (spec.cookie)
    res.set(
      "Set-Cookie",
      `${spec.kind === "page" || spec.kind === "form" ? "theme" : "c"}=${spec.hits}; Path=/case/${req.params.id}`,
    );
  if (spec.kind === "download") res.set("Content-Disposition", "attachment; filename=data.json");
  if (spec.validator === "etag") res.set("ETag", '"same"');
  if (spec.validator === "changing etag") res.set("ETag", `"${spec.hits}"`);
  if (spec.validator === "date") res.set("Last-Modified", MODIFIED);
  const isUnchanged = req.get("If-None-Match") === '"same"' || req.get("If-Modified-Since") === MODIFIED;
  if (isUnchanged) return res.status(304).end();

  let body = Buffer.from(text);
  res.status(spec.status ?? 200);
  if (res.statusCode === 204) return res.end();
  if (req.get("Range") === "bytes=2-5" && res.statusCode === 200) {
    res.status(206).set("Content-Range", `bytes 2-5/${body.length}`);
    body = body.subarray(2, 6);
  } else if (spec.gzip) {
    res.set("Content-Encoding", "gzip");
    body = gzipSync(body);
  }
  if (!spec.streamed) return res.set("Content-Length", body.length).end(body);
  res.write(body.subarray(0, 3));
  await sleep(spec.pause ?? 150);
  res.end(body.subarray(3));
};
