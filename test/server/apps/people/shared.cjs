const { createHash } = require("node:crypto");
const { appendFileSync } = require("node:fs");

/** Notes the write that the X-Text header names, and gives a digest of the bytes that the app read. */
exports.apply = (headers, body) => {
  appendFileSync("applied.log", `${headers["x-text"]}\n`);
  return createHash("sha256")
    .update(body ?? "")
    .digest("hex");
};
