import { describe, expect, test } from "vitest";
import { expressApp, fastifyApp, flaskApp, inspected, page } from "./support.ts";

describe("other origins", () => {
  const originsOf = async (files, hints = {}) => (await inspected(files, hints)).origins.map(({ origin }) => origin);
  const flask = (head, body = "") => ({ "app.py": flaskApp(body), "templates/index.html": page(head) });

  test.each([
    ['<link rel="stylesheet" href="https://a.example/{{ v }}/x.css">', ["https://a.example"]],
    ['<script src="//a.example:8443/x.js"></script>', ["https://a.example:8443"]],
    ['<link rel="preload" as="font" href="https://a.example/x.woff2">', ["https://a.example"]],
    ['<script type="importmap">{"imports": {"x": "https://esm.sh/x"}}</script>', ["https://esm.sh"]],
    ['<script type="module">import x from "https://esm.sh/x"</script>', ["https://esm.sh"]],
    ["<style>@import url(https://fonts.googleapis.com/css?family=A);</style>", ["https://fonts.googleapis.com"]],
    [
      "{{ bootstrap.load_css() }}{{ moment.include_moment() }}",
      ["https://cdn.jsdelivr.net", "https://cdnjs.cloudflare.com"],
    ],
    ['{{ moment.include_moment(local_js="/m.js") }}{# {{ bootstrap.load_css() }} #}', []],
    ['<link rel="canonical" href="https://a.example/"><!-- <script src="//b.example/x.js"></script> -->', []],
    ['<script src="https://cdn.{{ host }}/x.js"></script><script src="http://127.0.0.1:5173/x.js"></script>', []],
    ['<script src="https://www.googletagmanager.com/gtag/js?id=1"></script>', []],
    ['<script src="https://pagead2.googlesyndication.com/pagead/js/x.js"></script>', []],
    [
      '<script src="https://www.google.com/recaptcha/api.js"></script><script src="https://js.stripe.com/v3/"></script>',
      [],
    ],
  ])("%s", async (head, origins) => expect(await originsOf(flask(head))).toEqual(origins));

  test("Flask-Bootstrap's base, unless it is served locally", async () => {
    const child = { "templates/index.html": '{% extends "bootstrap/base.html" %}' };
    expect(await originsOf({ ...flask(""), ...child })).toEqual(["https://cdnjs.cloudflare.com"]);
    expect(await originsOf({ ...flask("", 'app.config["BOOTSTRAP_SERVE_LOCAL"] = True'), ...child })).toEqual([]);
  });

  test("Pug, a partial in the body and the app's own stylesheet, also when the layout is given", async () => {
    const files = {
      "app.js": expressApp('app.use(express.static("public"));').replace('"index"', '"home"'),
      "views/home.pug": "include top\ninclude foot\n",
      "views/top.pug":
        'html\n  head\n    link(rel="stylesheet" href="/a.css")\n    script(type="importmap").\n      {"imports": {"x": "https://a.example/x"}}\n',
      "views/foot.pug": 'script(src="https://b.example/" + version)\n',
      "public/a.css": '@import "https://c.example/a.css"; /* @import "https://d.example/a.css"; */',
    };
    const origins = ["https://a.example", "https://b.example", "https://c.example"];
    expect(await originsOf(files)).toEqual(origins);
    expect(await originsOf(files, { layouts: ["views/top.pug"] })).toEqual(origins);
  });
});

describe("offline writes", () => {
  const form = (action, fields = "") => `<form method="POST" action="${action}">${fields}</form>`;

  test("Flask: views named by forms or showing them, under their blueprint's prefix", async () => {
    const { writes } = await inspected({
      "app.py": flaskApp('from notes import bp\napp.register_blueprint(bp, url_prefix="/notes")'),
      "notes.py": `bp = Blueprint("notes", __name__)
@bp.route("/new", methods=["GET", "POST"])
def new():
    return render_template("new.html")
@bp.post("/<int:id>/done")
def done(id): pass
@bp.post("/leave")
def logout(): pass
def pin(): pass
bp.add_url_rule("/pin", view_func=pin, methods=[Method.POST])
@bp.route("/all", methods=["GET", "POST"])
def every():
    return jsonify(notes)
`,
      "templates/index.html":
        page() + form('{{ url_for("notes.done", id=1) }}') + form("{{ url_for('notes.logout') }}"),
      "templates/new.html": page() + form(""),
      "templates/_row.html": form("{{ url_for('.pin') }}"),
    });
    expect(writes).toEqual({ routes: ["/notes/*/done", "/notes/new", "/notes/pin"], collections: ["/notes/all"] });
  });

  test("Express: never a sign-in, nor a pattern that would take one in", async () => {
    const actions = ["/notes/<%= note.id %>?_method=PUT", "/users/<%= id %>", "/users/login", "/signup", "/authors"];
    const { writes } = await inspected({
      "app.js": expressApp('app.use("/api/tasks", require("./tasks"));'),
      "tasks.js": 'router.get("/", (req, res) => res.json(tasks));\nrouter.post("/", add);',
      "views/index.ejs": page() + actions.map((url) => form(url)).join("") + form("/enter", '<input type="password">'),
    });
    expect(writes).toEqual({ routes: ["/authors", "/notes/*"], collections: ["/api/tasks"] });
  });

  test("Fastify: a Pug form, and a list inside an object", async () => {
    const { writes } = await inspected({
      "app.js": fastifyApp('app.register(require("./api"), { prefix: "/api" });').replace('"index"', '"home"'),
      "api.js": 'module.exports = async (f) => { f.get("/a", async () => { return { a } }); f.post("/a", add) };',
      "views/home.pug": 'html\n  head\n  body\n    form(method="post" action="/b/" + b.id + "/done")\n',
    });
    expect(writes).toEqual({ routes: ["/api/a", "/api/a/*", "/b/*/done"], collections: [] });
  });
});
