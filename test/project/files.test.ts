import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { encodeText } from "../../src/files/encoding.ts";
import { MAX_SOURCE_BYTES } from "../../src/files/limits.ts";
import { indexFiles } from "../../src/files/list.ts";
import { inspect } from "../../src/inspect/index.ts";
import { tempProject } from "../support/project.ts";
import { expressApp, flaskApp, inspected, json, page, VIEWS } from "./support.ts";

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, ""]));

describe("the file list", () => {
  test("leaves out dependency, build, ignored and generated folders", () => {
    const root = tempProject({
      ...empty("a.js", "views/build/a.ejs", "web/keep.log", "web/pwa/mine.js"),
      ...empty(
        "node_modules/a.js",
        ".git/a",
        "dist/a.js",
        "env/pyvenv.cfg",
        "a.log",
        "data/a",
        "pwa/public/register.js",
      ),
      ".gitignore": "*.log\r\n/data/\r\n",
      "web/.gitignore": "!keep.log\n",
    });
    const paths = indexFiles(root).paths.filter((path) => !path.endsWith(".gitignore"));
    expect(paths).toEqual(["a.js", "views/build/a.ejs", "web/keep.log", "web/pwa/mine.js"]);
  });

  test("survives link loops, dangling links and files that cannot be read", async () => {
    const root = tempProject({ ...VIEWS, "app.js": expressApp('require("./pipe");\nrequire("./self");') });
    symlinkSync(root, join(root, "views/loop"));
    symlinkSync("self.js", join(root, "self.js"));
    symlinkSync("gone", join(root, "package.json"));
    symlinkSync("../node_modules/express/index.js", join(root, "outside.js"));
    execFileSync("mkfifo", [join(root, "pipe.js")]);
    expect(indexFiles(root).paths).toEqual(["app.js", "templates/index.html", "views/index.ejs"]);
    expect((await inspect(root, {})).entry).toBe("app.js");
  });

  test("past the limit on files, names it", () => {
    const root = tempProject(empty("a", "b", "c"));
    expect(indexFiles(root, 3).paths).toHaveLength(3);
    expect(() => indexFiles(root, 2)).toThrow("more than 2 files");
  });

  test("past the limit on size, names it", async () => {
    expect((await inspected({ "app.js": expressApp().padEnd(MAX_SOURCE_BYTES) })).entry).toBe("app.js");
    await expect(inspected({ "app.js": expressApp().padEnd(MAX_SOURCE_BYTES + 1) })).rejects.toThrow("over 2 MB");
  });
});

describe("files as people save them", () => {
  const PROJECTS = {
    node: {
      "mon café/app.mjs": expressApp('// café\napp.use("/s", express.static("public"));\nreq.session.user = 1;'),
      "mon café/public/a.css": "",
      "mon café/views/index.ejs": page(),
      "mon café/package.json": json({
        name: "café",
        description: "Crème – brûlée",
        dependencies: { express: "3.0.0" },
      }),
    },
    python: {
      "app.py": flaskApp('# café\ntotal = 1 + \\\n    2\nif total:\n    session["user"] = 1', ', static_folder="s"'),
      "s/a.css": "",
      "pyproject.toml": '[project]\nname = "café"\ndescription = "Crème – brûlée"\n',
      "requirements.txt": "Flask==1.1.2\n",
    },
  };
  const saved = (encoding, bom) => (text) => encodeText({ text: text.replaceAll("\n", "\r\n"), encoding, bom });

  describe.each(Object.entries(PROJECTS))("%s", (_, files) => {
    test.each([
      ["CRLF", saved("utf-8", false)],
      ["a byte-order mark", saved("utf-8", true)],
      ["UTF-16", saved("utf-16le", true)],
      ["Windows-1252", saved("windows-1252", false)],
      ["tabs and no final newline", (text) => text.replaceAll("    ", "\t").trimEnd()],
    ])("with %s", async (_, save) => {
      const clean = await inspected(files);
      expect(clean).toMatchObject({ found: { name: "Café" }, signIn: { keys: ["user"] }, static: [{ url: "/s" }] });
      expect(clean.warnings).toHaveLength(1);
      const variant = Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)]));
      expect(await inspected(variant)).toEqual(clean);
    });
  });
});
