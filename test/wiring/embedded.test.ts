import { expect, test } from "vitest";
import { indexFiles } from "../../src/files/list.ts";
import { findLayouts } from "../../src/layouts/index.ts";
import { snapshot, tempProject } from "../support/project.ts";
import { ENTRIES, Site } from "./support.ts";

const PAGE = "<!doctype html>\n<html>\n<head>\n  <title>Tasks</title>\n</head>\n<body></body>\n</html>";
const python = (code) => ({ "app.py": ENTRIES.flask["app.py"] + code });
const script = (code) => ({ "app.js": ENTRIES.express["app.js"] + code });
const count = (text) => text.split("/pwa/register.js").length - 1;
const twoPages = () => new Site(python(`HOME = """${PAGE}"""\nABOUT = """\n${PAGE}"""\n`), ["app.py"]);

test.each([
  ["an e-mail", python(`def send_mail():\n    body = """${PAGE}"""\n`)],
  ["a file that the app writes", script(`fs.writeFileSync("a.html", \`${PAGE}\`);`)],
  ["a comment", script(`/* res.send(\`${PAGE}\`); */`)],
  ["backticks in an ordinary string", script('res.send("Start with `<html><head></head>` and go on");')],
  ["an error page beside templates that are missing", python(`render_template("a.html")\nGONE = """${PAGE}"""`)],
  ["a fragment", script("res.send(`<header>Hi</header>`);")],
])("%s is not taken for the app's page", (_, files) => {
  const [entry = ""] = Object.keys(files);
  const app = { framework: entry === "app.py" ? "flask" : "express", entry, static: [] };
  expect(findLayouts(indexFiles(tempProject(files)), app).layouts).toEqual([]);
});

test("blocks follow the config, and leave the entry's own lines when it is no longer a layout", async () => {
  const site = twoPages();
  const before = snapshot(site.dir);
  expect(await site.wire()).toMatchObject({ manual: [], warnings: [] });
  const { records } = site;
  expect(await site.plan()).toMatchObject({ edits: [], records });
  await site.wire({ color: "#123456" });
  expect(site.read("app.py").match(/#123456|#0d6efd/g)).toEqual(["#123456", "#123456"]);

  site.app.layouts = [];
  await site.wire();
  expect(count(site.read("app.py"))).toBe(0);
  expect(site.read("app.py")).toContain("register_blueprint");
  await site.remove();
  expect(snapshot(site.dir)).toEqual(before);
});

test("a page that is added later gets a block of its own", async () => {
  const site = twoPages();
  await site.wire();
  site.edit("app.py", (text) => text.replace("HOME =", `HELP = """${PAGE}"""\nHOME =`));
  await site.wire();
  expect(site.read("app.py").match(/start page\d*/g)).toEqual(["start page3", "start page", "start page2"]);
});

test("values hold nothing that a format string would act on", async () => {
  const site = twoPages();
  await site.wire({ color: "100% {x} $y \\" });
  expect(site.read("app.py")).toContain('content="100&#37; &#123;x&#125; &#36;y &#92;"');
});

test.each([
  ["has a manifest", python(`A = """${PAGE.replace("<title>", '<link rel="manifest" href="/m.json"><title>')}"""`)],
  ["is in a one-line string", python('A = "<html><head></head></html>"')],
])("a page that %s is left to the user", async (_, files) => {
  const site = new Site(files, ["app.py"]);
  expect((await site.wire()).manual).toMatchObject([{ path: "app.py" }]);
  expect(count(site.read("app.py"))).toBe(0);
});
