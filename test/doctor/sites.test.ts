import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { execa } from "execa";
import { beforeAll, expect, test } from "vitest";
import { FINDINGS } from "../../src/doctor/finding.ts";
import { auditSite, type SiteOptions } from "../../src/doctor/site/index.ts";
import { launchChromium } from "../support/chromium.ts";
import { cli, repo, tempProject } from "../support/project.ts";
import { SITES } from "./broken-sites.ts";
import { type Changes, ICON, INSECURE_HOST, idsOf, listen, lookup, MASKABLE, SCRIPT, serveSite } from "./site.ts";

async function audit(url: URL, options: SiteOptions = {}) {
  const report = await auditSite(url, { lookup, ...options });
  const findings = report.outcomes.flatMap((outcome) => outcome.findings);
  return { ...report, findings, ids: idsOf(findings).join(" ") };
}

let chromiumObjections: (url: URL) => Promise<string[]>;

beforeAll(async () => {
  const args = [`--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1`];
  const context = await launchChromium(undefined, { args });
  const page = await context.newPage();
  const devtools = await context.newCDPSession(page);
  chromiumObjections = async (url) => {
    await page.goto(url.href);
    return (await devtools.send("Page.getInstallabilityErrors")).installabilityErrors.map(({ errorId }) => errorId);
  };
});

test.each(SITES)("a site with %s gets its findings, and the verdict that Chromium gives", async (_, changes, ids) => {
  const url = await serveSite(changes);
  const [report, objections] = await Promise.all([audit(url), chromiumObjections(url)]);
  expect.soft(report.ids).toBe(ids);
  expect(report.installable, `Chromium: ${objections}`).toBe(objections.length === 0);
});

const endless = (_, response) => {
  const more = () => response.write(Buffer.alloc(65_536), (error) => error || setImmediate(more));
  more();
};

test.each<[string, Changes["files"][string], RegExp]>([
  ["is missing", null, /answers 404/],
  ["is JSON", { headers: { "Content-Type": "application/json" } }, /not a page/],
  ["drops the connection", (request) => request.socket.destroy(), /could not be fetched/],
  ["never answers", () => {}, /limit of 2 s/],
  ["never finishes", (_, response) => response.write("<html>"), /limit of 2 s/],
  ["has no end", endless, /limit of 0.5 MB/],
  [
    "unzips to a great size",
    { body: gzipSync(Buffer.alloc(1e6)), headers: { "Content-Encoding": "gzip" } },
    /limit of 0.5 MB/,
  ],
  ["redirects for ever", { status: 302, headers: { Location: "/" } }, /more than 20 times/],
  ["redirects to a file", { status: 302, headers: { Location: "file:///page.html" } }, /not http or https/],
])("a page that %s is reported, with no verdict", async (_, page, evidence) => {
  const limits = /limit of 2 s/.test(evidence.source) ? { requestSeconds: 2 } : { bytes: 500_000 };
  const report = await audit(await serveSite({ files: { "/": page } }), { limits });
  expect(report.findings).toMatchObject([{ id: "page.unreachable", evidence: expect.stringMatching(evidence) }]);
  expect(report.installable).toBeNull();
});

test("what is left unchecked because of a limit is said", async () => {
  const icons = [MASKABLE, ...Array(200).fill(ICON)];
  const { findings } = await audit(await serveSite({ manifest: { icons } }));
  expect(findings).toMatchObject([{ id: "audit.incomplete", evidence: expect.stringContaining("150 of 202 icons") }]);
});

test("a password in the URL goes to that origin only, and is not shown", async () => {
  const seenElsewhere: unknown[] = [];
  const other = await listen(({ headers }, response) =>
    response.end(`// ${seenElsewhere.push(headers.authorization)}`),
  );
  const page = ({ headers }, response) =>
    response
      .writeHead(headers.authorization === `Basic ${btoa("first:s3cr@t")}` ? 200 : 401)
      .end(`<script src="http://127.0.0.1:${other}/"></script>`);
  const url = await serveSite({ files: { "/": page } });
  const report = await audit(Object.assign(url, { username: "first", password: "s3cr@t" }));
  expect(report.outcomes[0].status).toBe("ok");
  expect(seenElsewhere).toEqual([undefined]);
  expect(JSON.stringify(report)).not.toContain("s3cr");
});

test("over HTTPS, an untrusted certificate and a plain HTTP manifest are errors", async () => {
  const dir = tempProject();
  await execa({
    cwd: dir,
  })`openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=site -addext subjectAltName=IP:127.0.0.1`;
  const tls = { key: readFileSync(join(dir, "key")), cert: readFileSync(join(dir, "cert")) };
  const url = await serveSite({ tls, head: `<link rel="manifest" href="{other}/manifest.json">${SCRIPT}` });
  expect(await audit(url)).toMatchObject({ ids: "origin.certificate", installable: false });
  await expect(chromiumObjections(url)).rejects.toThrow("ERR_CERT_AUTHORITY_INVALID");

  const { stdout } = await cli(dir, ["doctor", url.href, "--json"], {
    env: { NODE_EXTRA_CA_CERTS: join(dir, "cert") },
  });
  expect(JSON.parse(stdout).findings).toMatchObject([
    { id: "manifest.unreachable", evidence: expect.stringContaining("plain HTTP") },
  ]);
});

test("the manual lists every finding, with its severity", () => {
  const rows = readFileSync(join(repo, "docs/doctor.md"), "utf8").matchAll(/^\| `([a-z][a-z-]+)` \|[^|]+\|(.*)/gm);
  const listed = [...rows].flatMap(([, group, cells]) =>
    ["blocks", "error", "warning"].flatMap((severity, column) =>
      (cells.split("|")[column].match(/[a-z-]+/g) ?? []).map((name) => [`${group}.${name}`, severity]),
    ),
  );
  expect(Object.fromEntries(listed)).toEqual(FINDINGS);
});
