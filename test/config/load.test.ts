import { describe, expect, test } from "vitest";
import { parseConfig } from "../../src/config/load.ts";

const minimal = { version: 1, app: { framework: "flask", entry: "app.py" }, manifest: { name: "Tasks" } };
const parse = (extra = {}) => parseConfig(Buffer.from(JSON.stringify({ ...minimal, ...extra }, null, 2)));
const app = (extra) => ({ app: { ...minimal.app, ...extra } });
const manifest = (extra) => ({ manifest: { name: "Tasks", ...extra } });
const rule = (extra) => ({ cache: { routes: [{ match: "/a", strategy: "race", ...extra }] } });

function refusal(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error("It was accepted");
}

test("fills in every default", () => {
  expect(parse().config).toEqual({
    version: 1,
    enabled: true,
    app: { framework: "flask", entry: "app.py", base: "/", layouts: [], static: [], wire: true },
    manifest: { name: "Tasks" },
    icons: { splash: false },
    cache: {
      precache: ["**/*.{css,js,mjs,woff2}"],
      budget: 2 * 1024 * 1024,
      pages: [],
      signedIn: false,
      origins: [],
      ignoreParams: [],
      exclude: [],
      prefetch: [],
      instant: [],
      routes: [],
    },
    fallbacks: {},
    update: "auto",
    ui: { status: true, install: false, text: {} },
    worker: { imports: [] },
  });
});

test.each([
  [
    { outbox: {}, push: {} },
    { outbox: { routes: [], collections: [] }, push: { hosts: [] } },
  ],
  [{ outbox: { collections: [{ url: "/api" }] } }, { outbox: { collections: [{ url: "/api", id: "id" }] } }],
  [{ ui: { text: { offline: "Hors ligne" } } }, { ui: { text: { offline: "Hors ligne" } } }],
  [app({ base: "shop" }), app({ base: "/shop/" })],
  [app({ base: "/café" }), app({ base: "/caf%C3%A9/" })],
  [app({ layouts: [".\\my views\\é.html"] }), app({ layouts: ["my views/é.html"] })],
  [rule({ extensions: ".PNG" }), rule({ match: ["/a"], extensions: ["png"] })],
  [rule({ maxAge: "30d", timeout: 3 }), rule({ match: ["/a"], maxAge: 2_592_000_000, timeout: 3000 })],
  [rule({ maxAge: "1.5h", timeout: "250ms" }), rule({ match: ["/a"], maxAge: 5_400_000, timeout: 250 })],
  [{ cache: { budget: "500 kB" } }, { cache: { budget: 512_000 } }],
  [manifest({ launch_handler: { client_mode: "auto" } }), manifest({ launch_handler: { client_mode: "auto" } })],
])("resolves %j", (given, resolved) => {
  expect(parse(given).config).toMatchObject(resolved);
});

test.each([
  [{ cahce: {} }, "cahce is not a setting.", 'Did you mean "cache"?'],
  [{ cache: { signed_in: true } }, "cache.signed_in is not a setting.", 'Did you mean "signedIn"?'],
  [{ ui: { text: { ofline: "Hors ligne" } } }, "ui.text.ofline is not a setting.", 'Did you mean "offline"?'],
  [{ theme_color: "red" }, "theme_color is not a setting.", '"manifest.theme_color"'],
  [{ icons: { zebra: 1 } }, "icons.zebra is not a setting.", "source, maskable, background, splash"],
  [app({ framework: "flsk" }), 'app.framework is "flsk"', 'Did you mean "flask"?'],
  [app({ entry: "../app.py" }), "inside the project", "Change the value"],
  [app({ entry: "C:\\app.py" }), "inside the project", "Change the value"],
  [app({ layouts: ["a/../../b.html"] }), "app.layouts[0]", "Change the value"],
  [app({ layouts: ["templates\base.html"] }), "forward slashes", "Change the value"],
  [app({ layouts: "base.html" }), "a list", 'Did you mean ["base.html"]?'],
  [app({ base: "https://example.com/" }), "app.base", "served under"],
  [{ enabled: "false" }, 'enabled is "false", but it must be true or false.', "Did you mean false?"],
  [{ version: "1" }, 'version is "1"', "Did you mean 1?"],
  [{ version: 2, future: true }, "version 2", "Upgrade"],
  [{ manifest: {} }, "manifest.name is missing.", "Add it"],
  [{ manifest: { name: " " } }, "not empty", "Change the value"],
  [manifest({ theme_color: "0d6efd" }), "CSS colour", 'Did you mean "#0d6efd"?'],
  [manifest({ display: "standlone" }), "manifest.display", 'Did you mean "standalone"?'],
  [manifest({ shortcuts: [{ name: "New" }] }), "manifest.shortcuts[0].url is missing.", "Add it"],
  [manifest({ screenshots: [{ src: "/a.png", form_factor: "wid" }] }), "form_factor", '"wide"'],
  [manifest({ related_applications: [{ platform: "play" }] }), '"url" or an "id"', "Change the value"],
  [
    manifest({ share_target: { action: "/s", params: { files: [{ name: "f", accept: "image/*" }] } } }),
    "manifest.share_target.enctype is missing.",
    "multipart/form-data",
  ],
  [rule({ strategy: "NetworkFirst" }), "cache.routes[0].strategy", 'Did you mean "network-first"?'],
  [rule({ maxAge: "30 days" }), 'cache.routes[0].maxAge is "30 days"', 'Did you mean "30d"?'],
  [rule({ maxAge: "0s" }), "a duration", "Change the value"],
  [rule({ maxEntries: 1.5 }), "whole number", "Change the value"],
  [rule({ match: "api/*" }), "a pattern", 'Did you mean "/api/*"?'],
  [rule({ match: undefined }), '"match" or "extensions"', "Change the value"],
  [{ cache: { pages: ["//example.com/"] } }, "a path on this site", "Change the value"],
  [{ push: { subject: "ops@example.com" } }, "push.subject", 'Did you mean "mailto:ops@example.com"?'],
])("refuses %j", (given, message, remedy) => {
  const error = refusal(() => parse(given));
  expect(error.message).toContain(message);
  expect(error.remedy).toContain(remedy);
});

test("names every fault, each with its line", () => {
  const error = refusal(() => parse({ update: "never", enabled: 0 }));
  expect([error, ...error.others].map(({ where }) => where).sort()).toEqual([
    "pwa.config.json:10",
    "pwa.config.json:11",
  ]);
});

test("warns of a manifest member that is nearly a real one, and of no other", () => {
  const { warnings } = parse(
    manifest({ themeColor: "red", display_override: [], scope_extensions: [], iarc_rating_id: "" }),
  );
  expect(warnings.map(({ remedy }) => remedy)).toEqual(['Did you mean "theme_color"?']);
});

test.each([
  ["", "empty"],
  ["[]", "an object"],
  ["null", "an object"],
  ['{\n"version": 1\n"app": {}}', "comma expected"],
  ["{ “version”: 1 }", "not valid JSON"],
  ['{ "app": {}, "app": {} }', '"app" is given twice'],
  ["[".repeat(200_000), "limit of 32 levels"],
])("refuses bad text %#", (text, message) => {
  expect(refusal(() => parseConfig(Buffer.from(text))).message).toContain(message);
});

describe("as people save it", () => {
  const text =
    '// mine\n{\n\t"version": 1, /* a */\n\t"app": { "framework": "flask", "entry": "app.py", },\n\t"manifest": { "name": "Café €" },\n}';
  test.each([
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Windows-1252", Buffer.from(text.replace("€", "\x80"), "latin1")],
  ])("%s", (_, bytes) => {
    expect(parseConfig(bytes).config).toEqual(parse({ manifest: { name: "Café €" } }).config);
  });
});

test("shows what a legacy code page was taken to say", () => {
  const warnings = (name) =>
    parseConfig(Buffer.from(`// é\n${JSON.stringify({ ...minimal, manifest: { name } })}`, "latin1")).warnings;
  expect(warnings("Café")).toMatchObject([{ where: "pwa.config.json:2", message: expect.stringContaining('"Café"') }]);
  expect(warnings("Cafe")).toEqual([]);
});
