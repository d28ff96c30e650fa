import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ENGINES, type Tab } from "../support/tab.ts";
import { receivedAt, sendAndAbort } from "./cases.ts";
import { type App, openComparison, type Side, startApps } from "./compare.ts";
import { addForm, requestInPage } from "./in-page.ts";

let apps: App[];
beforeAll(async () => {
  apps = await startApps();
});

async function step(tab: Tab, statement: string) {
  await tab.leaveBy(statement);
  await tab.evaluate("window.pwa?.ready");
  return tab.textContent("h1");
}
const follow = (tab: Tab, url: string) => step(tab, `location.href = "${url}"`);

describe.each(ENGINES)("%s", (engine) => {
  let comparison: Awaited<ReturnType<typeof openComparison>>;
  beforeAll(async () => {
    comparison = await openComparison(apps, engine);
  });
  afterAll(() => comparison.close());

  /** For what leaves its mark on a browser. */
  async function compareAfresh(scenario: (side: Side) => Promise<unknown>, options = {}) {
    const own = await openComparison(apps, engine, options);
    onTestFinished(() => own.close().then(() => {}));
    return own.compare(scenario);
  }

  test.each(["no-cache", "no-store", "max-age=600"])("Back, forward and reload on pages that are %s", async (value) => {
    const { seen } = await comparison.compare(async ({ tab, define }) => {
      const page = { kind: "page", headers: { "Cache-Control": value } };
      const [first, second] = [await define(page), await define(page)];
      const seen = [await follow(tab, first), await follow(tab, second)];
      for (const statement of ["history.back()", "history.forward()", "location.reload()"])
        seen.push(await step(tab, statement));
      return seen;
    });
    expect(seen.at(-1)).not.toBe("Version 1");
  });

  test("Back to the result of a form does not send it again", async () => {
    const { received } = await compareAfresh(async ({ tab, define }) => {
      await tab.evaluate(addForm, { url: await define({ kind: "form" }), method: "POST" });
      await step(tab, "document.forms[0].submit()");
      // Keeps the page out of the back-forward cache.
      await tab.start('navigator.locks.request("held", () => new Promise(() => {}))');
      await follow(tab, "/other");
      await tab.start("history.back()");
      await sleep(1500);
    });
    expect(received.filter(({ line }) => line.startsWith("POST"))).toHaveLength(1);
  });

  test("thirty navigations, each with a redirect, are sixty requests", async () => {
    const { received } = await comparison.compare(async ({ tab, define }) => {
      const url = await define({ kind: "page", redirect: 302 });
      for (let count = 0; count < 30; count++) await tab.leaveBy(`location.href = "${url}"`);
    });
    expect(received).toHaveLength(60);
  });

  test("a forced reload, and the requests after it", async () => {
    const { seen } = await comparison.compare(async ({ tab, define }) => {
      const image = await define({ kind: "image", headers: { "Cache-Control": "no-cache" } });
      await follow(
        tab,
        await define({ kind: "page", html: `<img src="${image}">`, headers: { "Cache-Control": "max-age=600" } }),
      );
      await tab.forceReload();
      await tab.evaluate("window.pwa?.ready");
      return [await tab.textContent("h1"), await tab.evaluate("document.images[0].naturalWidth")];
    });
    expect(seen).toEqual(["Version 2", 2]);
  });

  test.each(["no-referrer", "origin", "unsafe-url"])("the Referer under %s, and from a stylesheet", async (policy) => {
    const { received } = await comparison.compare(async ({ tab, define }) => {
      const image = await define({ kind: "image" });
      const style = await define({ kind: "style", extra: `h1 { background: url(${image}) }` });
      const html = `<link rel="stylesheet" href="${style}">`;
      await follow(tab, `${await define({ kind: "page", html, headers: { "Referrer-Policy": policy } })}?q=1#part`);
      await sleep(300);
      await tab.evaluate(requestInPage, { url: await define({ kind: "fetch" }), kind: "fetch", method: "POST" });
      return [await tab.evaluate("location.hash"), await follow(tab, "/other")];
    });
    expect(received).toHaveLength(5);
  });

  test("a link and a form from another site, which get no SameSite=Strict cookie", async () => {
    const { received } = await comparison.compare(async ({ tab, define, url, port }) => {
      const target = await define({ kind: "page" });
      await tab.evaluate(`document.cookie = "strict=1; SameSite=Strict; Path=${target}"`);
      const foreign = await define({ kind: "page", bare: `<form method="post" action="${url}${target}"></form>` });
      for (const statement of [`location.href = "${url}${target}"`, "document.forms[0].submit()"]) {
        await tab.goto(`http://localhost:${port}${foreign}`);
        await tab.leaveBy(statement);
      }
      return tab.textContent("h1");
    });
    expect(received.at(-1)["sec-fetch-site"]).toBe("cross-site");
  });

  test("socket.io, by long polls and then by WebSocket", async () => {
    const { seen } = await comparison.compare(async ({ tab }) => {
      await tab.evaluate(requestInPage, { kind: "script", url: "/socket.io/socket.io.js" });
      return tab.evaluate(async () => {
        const heard = [];
        for (const upgrade of [false, true]) {
          const socket = io({ upgrade, forceNew: true, reconnection: false });
          for (const delay of [0, upgrade ? 500 : 3000, 0]) {
            socket.emit("echo", `after ${delay}`, delay);
            heard.push(await new Promise((resolve) => socket.once("echoed", resolve).once("disconnect", resolve)));
          }
          heard.push(socket.io.engine.transport.name);
          socket.close();
        }
        return heard;
      });
    });
    expect(seen).toEqual([
      "after 0",
      "after 3000",
      "after 0",
      "polling",
      "after 0",
      "after 500",
      "after 0",
      "websocket",
    ]);
  });

  test("a PDF in a frame and in an object", async () => {
    const { received } = await compareAfresh(async ({ tab, define }) => {
      for (const tag of ["iframe src", "object data"]) {
        const pdf = await define({ type: "pdf" });
        await tab.evaluate(`document.body.insertAdjacentHTML("beforeend", '<${tag}="${pdf}">')`);
        await sleep(1500);
      }
      return tab.evaluate(
        "[...document.querySelectorAll('iframe, object')].map((frame) => frame.contentDocument?.contentType)",
      );
    });
    expect(received.length).toBeGreaterThan(0);
  });

  test("Clear-Site-Data on a page, and the pages after it", async () => {
    const { seen } = await compareAfresh(async ({ tab, define }) => {
      await tab.evaluate('(localStorage.note = "kept", document.cookie = "theme=dark")');
      const url = await define({ kind: "page", headers: { "Clear-Site-Data": '"cookies", "storage"' } });
      await tab.leaveBy(`location.href = "${url}"`);
      await follow(tab, "/other");
      return tab.evaluate("[localStorage.note ?? 'gone', document.cookie]");
    });
    expect(seen).toEqual(["gone", ""]);
  });

  test("type-ahead: aborted requests free their connections", async () => {
    const { seen, received } = await comparison.compare(async (side) => {
      const [slow, last] = [await side.define({ kind: "fetch", delay: 60_000 }), await side.define({ kind: "fetch" })];
      for (let letters = 1; letters < 9; letters++)
        await sendAndAbort(side, `${slow}?q=${letters}`, { kind: "fetch", aborted: true });
      return side.tab.evaluate(`fetch("${last}").then(({ status }) => status)`);
    });
    expect([seen, received.filter(({ cancelled }) => cancelled).length]).toEqual([200, 8]);
  });

  test("aborting one request spares another for the same URL", async () => {
    const { seen } = await comparison.compare(
      async ({ tab, define }) => {
        const url = await define({ kind: "fetch", delay: 1000, headers: { "Cache-Control": "no-store" } });
        return tab.evaluate(async (url) => {
          const wanted = fetch(url, { cache: "no-store" });
          await new Promise((resolve) => setTimeout(resolve, 200));
          fetch(`${url}`, { cache: "no-store", signal: AbortSignal.timeout(200) }).catch(() => {});
          const { status, redirected } = await wanted;
          return [status, redirected];
        }, url);
      },
      { onlySeen: true },
    );
    expect(seen).toEqual([200, false]);
  });

  test("a long poll ends with its page", async () => {
    const { received } = await comparison.compare(async (side) => {
      const { tab, define } = side;
      await follow(tab, await define({ kind: "page", headers: { "Cache-Control": "no-store" } }));
      const poll = await define({ kind: "fetch", delay: 60_000 });
      const asServerSeesIt = async () => (await receivedAt(side, poll)).find(({ line }) => line === `GET ${poll}`);
      await tab.start(`fetch("${poll}").catch(() => {})`);
      await expect.poll(asServerSeesIt).toBeDefined();
      await tab.leaveBy("location.reload()");
      await expect.poll(asServerSeesIt).toMatchObject({ cancelled: true });
    });
    expect(received[1].cancelled).toBe(true);
  });

  if (engine === "firefox") {
    test("an answer that streams for longer than an idle worker lives", async () => {
      const { seen } = await comparison.compare(async ({ tab, define }) => {
        const url = await define({ kind: "fetch", streamed: true, pause: 34_000 });
        return tab.evaluate(`fetch("${url}").then((answer) => answer.text())`);
      });
      expect(seen).toBe('{"version":1}');
    });
  }

  test("a first visit asks for a captcha and a one-time link once", async () => {
    const { seen } = await comparison.compare(async ({ tab, define, port }) => {
      const captcha = await define({ kind: "image", headers: { "Cache-Control": "no-store" } });
      const page = await define({ kind: "page", html: `<img src="${captcha}/code.png">` });
      // To the browser this is a site that it has not seen.
      await tab.goto(`http://first.localhost:${port}${page}/verify`);
      await tab.evaluate("window.pwa?.ready");
      return tab.evaluate("document.images[0].naturalWidth");
    });
    expect(seen).toBe(1);
  });

  // Only Chromium's driver can type into the dialog. In the others it stays open, so the old page stays too.
  test.each(["page", "fetch"])("a %s behind Basic auth asks for the password", async (kind) => {
    const credentials = { username: "admin", password: "secret" };
    const { seen } = await compareAfresh(
      async ({ tab, define }) => {
        const url = await define({ kind, challenge: "Basic" });
        const show = "(text) => { document.querySelector('h1').textContent = text }";
        await tab.start(
          kind === "page"
            ? `location.href = "${url}"`
            : `fetch("${url}").then((answer) => answer.text()).then(${show})`,
        );
        await sleep(2500);
        return tab.textContent("h1");
      },
      { credentials },
    );
    expect(seen).toMatch(engine === "chromium" ? /version.*1/i : "/");
  });
});
