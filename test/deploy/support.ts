import { chmodSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { cli, repo, tempProject, venvBin } from "../support/project.ts";
import { startProxy } from "../support/proxy.ts";
import { succeed } from "../support/site.ts";
import { flush, newVisitor, postJson, visit } from "../support/visitor.ts";

export type Kind = "express" | "flask";

const INIT = ["init", "--yes", "--name", "Notes", "--cache-signed-in", "--outbox", "/api/notes"];

export const gunicorn = (workers: number) => [
  venvBin("gunicorn"),
  `--workers=${workers}`,
  "--bind=127.0.0.1:{port}",
  "notes:app",
];

/** A folder that any user can reach. */
export function openFolder(mode = 0o755) {
  const dir = tempProject();
  chmodSync(dirname(dir), 0o755);
  chmodSync(dir, mode);
  return dir;
}

function copyApp(kind: Kind) {
  const dir = openFolder();
  const copy = (from: string, to: string) =>
    cpSync(join(repo, "test/deploy/apps", from), join(dir, to), { recursive: true });
  copy(kind, ".");
  if (kind === "flask") {
    copy("express/views", "notes/templates");
    copy("express/public", "notes/static");
  }
  return dir;
}

export async function setUp(kind: Kind, ...flags: string[]) {
  const dir = copyApp(kind);
  await succeed(dir, [...INIT, ...flags]);
  return dir;
}

/** Where an app keeps its sessions and the writes that it has applied, as "user:text". */
export function newState() {
  const dir = openFolder(0o777);
  const log = join(dir, "applied.log");
  writeFileSync(log, "");
  chmodSync(log, 0o666);
  return { env: { STATE: dir, TMPDIR: dir }, applied: () => readFileSync(log, "utf8").split("\n").filter(Boolean) };
}

export async function proxyTo(port: number) {
  const proxy = await startProxy(port);
  onTestFinished(proxy.close);
  return proxy;
}

async function signInAs(page: Page, origin: string, user: string) {
  await page.context().clearCookies();
  await visit(page, `${origin}/in?user=${user}`);
}

/** One write's answer is lost, and another never leaves. Both must wait out a second person, and be applied once. */
export async function writesWaitForTheirAuthor(port: number, applied: () => string[]) {
  const proxy = await proxyTo(port);
  const page = await newVisitor();
  await signInAs(page, proxy.url, "first");
  proxy.fault = (line) => (line.startsWith("POST") ? "drop-after" : undefined);
  expect((await postJson(page, "/api/notes", { text: "answer lost" })).status).toBe(202);
  proxy.offline();
  expect((await postJson(page, "/api/notes", { text: "never left" })).status).toBe(202);

  await page.context().clearCookies();
  proxy.online();
  await signInAs(page, proxy.url, "second");
  await flush(page);
  expect(applied()).toEqual(["first:answer lost"]);
  await signInAs(page, proxy.url, "first");
  await expect.poll(applied).toHaveLength(2);
  await expect.poll(() => flush(page)).toEqual([]);
  expect(applied()).toEqual(["first:answer lost", "first:never left"]);
}

export async function doctorFindings(url: string): Promise<string[]> {
  const { stdout } = await cli(repo, ["doctor", url, "--json"]);
  return JSON.parse(stdout).findings.map(({ id }) => id);
}
