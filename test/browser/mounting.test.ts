import { cpSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { launchChromium } from "../support/chromium.ts";
import { repo, tempProject, venvBin } from "../support/project.ts";
import { startProxy } from "../support/proxy.ts";
import { startServer } from "../support/server.ts";
import { editFile, FRAMEWORKS, type Framework, succeed } from "../support/site.ts";
import { heading, storedPaths, visit } from "../support/visitor.ts";

/** Started from another folder, as process managers do. */
async function startElsewhere(framework: Framework, flags: string[] = []) {
  const dir = tempProject();
  cpSync(join(repo, "examples", framework), dir, { recursive: true });
  if (flags.length > 0)
    editFile(dir, framework === "flask" ? "templates/index.html" : "views/index.ejs", /"\/static/g, '"/shop/static');
  await succeed(dir, ["init", "--yes", ...flags]);
  const command =
    framework === "flask"
      ? [venvBin("flask"), "--app", join(dir, "app.py"), "run", "--port", "{port}"]
      : ["node", join(dir, "app.js")];
  return startServer(tempProject(), command);
}

/** fetch() would tidy the path. */
const rawStatus = (port: number, path: string) =>
  new Promise((resolve) =>
    request({ host: "127.0.0.1", port, path }, (response) => resolve(response.resume().statusCode)).end(),
  );

describe.each(FRAMEWORKS)("%s", (framework) => {
  test("our routes name their types, revalidate, and serve nothing outside their folder", async () => {
    const { url, port } = await startElsewhere(framework);
    const types = {
      "/sw.js": "text/javascript",
      "/manifest.json": "application/manifest+json",
      "/pwa/register.js": "text/javascript",
      "/pwa/offline.html": "text/html",
    };
    for (const [path, type] of Object.entries(types)) {
      const { headers } = await fetch(url + path);
      expect([headers.get("content-type"), headers.get("cache-control"), headers.get("set-cookie")]).toEqual([
        `${type}; charset=utf-8`,
        "no-cache",
        null,
      ]);
      expect((await fetch(url + path, { headers: { "If-None-Match": headers.get("etag") } })).status).toBe(304);
    }
    const head = await fetch(`${url}/pwa/icons/icon-192.png?v=1`, { method: "HEAD" });
    expect([head.status, head.headers.get("content-type")]).toEqual([200, "image/png"]);
    for (const path of [
      "../runtime/server.json",
      "%2e%2e/%2e%2e/pwa.config.json",
      "icons/../../runtime/icon-preview.png",
      "..\\hooks.js",
      "icons",
      "icon-preview.png",
    ]) {
      expect(await rawStatus(port, `/pwa/${path}`), path).toBe(404);
    }
  });

  test("under /shop/ behind a proxy that strips the prefix and checks a cookie, it installs and opens offline", async () => {
    const server = await startElsewhere(framework, ["--base", "/shop/"]);
    expect((await fetch(`${server.url}/shop/sw.js`)).status).toBe(200);
    const proxy = await startProxy(server.port, { stripPrefix: "/shop" });
    proxy.fault = (_line, req) => (req.headers.cookie?.includes("consent=yes") ? undefined : 401);
    const browser = await launchChromium();
    await browser.addCookies([{ name: "consent", value: "yes", url: proxy.url }]);
    const page = await browser.newPage();
    await visit(page, `${proxy.url}/shop/`);
    const session = await browser.newCDPSession(page);
    expect(await session.send("Page.getInstallabilityErrors")).toEqual({ installabilityErrors: [] });
    expect((await session.send("Page.getAppManifest")).manifest).toMatchObject({
      scope: `${proxy.url}/shop/`,
      startUrl: `${proxy.url}/shop/`,
    });
    expect(await storedPaths(page)).toEqual(expect.arrayContaining(["/shop/", "/shop/static/style.css"]));

    proxy.close();
    await page.reload();
    expect(await heading(page)).toBe("Tasks");
    await page.goto(`${proxy.url}/shop/deep/down`);
    expect([await heading(page), await page.evaluate("document.images[0].naturalWidth")]).toEqual([
      "You are offline",
      192,
    ]);
    await browser.close();
  });
});
