import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { cli, snapshot, tempProject, venvBin, writeFiles } from "../support/project.ts";
import { html, roundTrip } from "./round-trip.ts";

const python = (...args) => [venvBin("python"), ...args];

test("django-admin's project in a subfolder, with split settings that put the page cache first in production", async () => {
  const dir = tempProject({ "src/notes/templates/home.html": `{% load static %}${html("{% static 'a.css' %}")}` });
  await execa(venvBin("python"), ["-B", "-m", "django", "startproject", "shop", "src"], { cwd: dir });
  const take = (path: string) => {
    const text = readFileSync(join(dir, path), "utf8");
    rmSync(join(dir, path));
    return text;
  };
  writeFiles(dir, {
    "src/shop/settings/base.py": `${take("src/shop/settings.py").replaceAll("\n", "\r\n")}INSTALLED_APPS += ["notes"]`,
    "src/shop/settings/__init__.py": "from .base import *\n",
    "src/shop/settings/live.py": `from .base import *
DEBUG = False
ALLOWED_HOSTS = ["127.0.0.1"]
MIDDLEWARE = ["django.middleware.cache.UpdateCacheMiddleware", *MIDDLEWARE, "django.middleware.cache.FetchFromCacheMiddleware"]
`,
    "src/shop/urls.py": `${take("src/shop/urls.py")}
from django.views.generic import TemplateView
urlpatterns += [path("", TemplateView.as_view(template_name="home.html"))]
`,
    "src/notes/__init__.py": "",
    "src/notes/static/a.css": "body {}",
  });
  const live = ["--chdir", "src", "-e", "DJANGO_SETTINGS_MODULE=shop.settings.live", "shop.wsgi"];
  await roundTrip(dir, {
    start: [
      python("-m", "uvicorn", "--app-dir", "src", "--port", "{port}", "shop.asgi:application"),
      python("-m", "gunicorn", "-b", "127.0.0.1:{port}", ...live),
    ],
    statuses: { "/admin/": 302 },
  });
});

test("a FastAPI factory in a package, behind a gate of its own", () =>
  roundTrip(
    tempProject({
      "shop/main.py": `from fastapi import FastAPI, Request, Response
from fastapi.staticfiles import StaticFiles
from fastapi.templating import Jinja2Templates

def create_app():
    app = FastAPI()
    app.mount("/static", StaticFiles(directory="static"))

    @app.middleware("http")
    async def gate(request, call_next):
        return await call_next(request) if request.url.path == "/" else Response(status_code=401)

    @app.get("/")
    def home(request: Request):
        return Jinja2Templates("templates").TemplateResponse(request, "index.html")

    return app
`,
      "templates/index.html": html('<script src="/static/a.js"></script>'),
      "static/a.js": "",
    }),
    {
      start: [python("-m", "uvicorn", "--factory", "--port", "{port}", "shop.main:create_app")],
      precached: '"/static/a.js',
      statuses: { "/other": 401 },
    },
  ));

test("Django's line is missed by doctor, put back by generate, and taken out without a lock file", async () => {
  const settings = 'MIDDLEWARE = [\n    "django.middleware.common.CommonMiddleware",\n]\n';
  const dir = tempProject({ "shop/__init__.py": "", "shop/settings.py": settings, "templates/base.html": html() });
  await cli(dir, ["init", "--yes"]);
  const wired = snapshot(dir)["shop/settings.py"];
  expect(wired).toContain('"shop.pwa.PwaMiddleware",');
  writeFiles(dir, { "shop/settings.py": wired.replace(/.*PwaMiddleware.*\n/, "") });
  expect((await cli(dir, ["doctor"])).all).toContain("wiring.entry");
  await cli(dir, ["generate"]);
  expect(snapshot(dir)["shop/settings.py"]).toBe(wired);
  rmSync(join(dir, "pwa.lock.json"));
  await cli(dir, ["remove", "--yes"]);
  expect(snapshot(dir)["shop/settings.py"]).toBe(settings);
});
