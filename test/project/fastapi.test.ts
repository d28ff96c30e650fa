import { expect, test } from "vitest";
import { inspected, page } from "./support.ts";

const app = (body = "", options = "") => `from fastapi import FastAPI
app = FastAPI(${options})
${body}
@app.get("/")
def home(request):
    return templates.TemplateResponse(request, "index.html")
`;

test.each([
  ['StaticFiles(directory="static")', "static"],
  ['StaticFiles(directory="shop/static")', "shop/static"],
  ['StaticFiles(directory=Path(__file__).parent / "static")', "shop/static"],
  ['StaticFiles(directory=Path(__file__).parents[1] / "static")', "static"],
  ["StaticFiles(directory=settings.FILES)", "shop/static"],
])("%s is %s", async (files, dir) => {
  const project = await inspected({
    "shop/main.py": app(`from .config import settings\napp.mount("/s", ${files}, name="static")`),
    "shop/config.py": 'class Settings:\n    FILES: str = "shop/static"\nsettings = Settings()\n',
    "shop/static/a.css": "",
    "static/a.css": "",
  });
  expect(project).toMatchObject({
    label: "FastAPI",
    entry: "shop/main.py",
    static: [{ dir, url: "/s" }],
    warnings: [],
  });
});

test("routers' prefixes add up, a literal root_path is the base, and the title is the name", async () => {
  const project = await inspected({
    "main.py": app(
      'import notes\napp.include_router(notes.router, prefix="/my")',
      'title="Jotter API", root_path="/shop"',
    ),
    "notes.py": `router = APIRouter(prefix="/notes")
@router.post("/{id}/pin", dependencies=[Depends(check)], name="pin")
async def pin_note(id): ...
@router.get("", response_model=list[Note])
async def every(): ...
@router.post("")
async def add(note): ...
`,
    "templates/index.html": page(`<form method="post" action="{{ url_for('pin', id=1) }}"></form>`),
  });
  expect(project).toMatchObject({
    base: "/shop/",
    found: { name: "Jotter" },
    writes: { routes: ["/my/notes/*/pin"], collections: ["/my/notes"] },
  });
});

test("Starlette's lists of routes and mounts", async () => {
  const project = await inspected({
    "main.py": `from starlette.applications import Starlette
async def edit(request):
    request.session["user_id"] = 1
    return templates.TemplateResponse(request, "index.html")
app = Starlette(routes=[
    Mount("/notes", routes=[Route("/{id:int}", edit, methods=["GET", "POST"])]),
    Mount("/static", app=StaticFiles(directory="files"), name="static"),
])
`,
    "files/a.css": "",
    "templates/index.html": page('<form method="post"></form>'),
  });
  expect(project).toMatchObject({
    framework: "fastapi",
    label: "Starlette",
    static: [{ dir: "files", url: "/static" }],
    signIn: { kind: "session", keys: ["user_id"] },
    writes: { routes: ["/notes/*"] },
  });
});

test.each(['response.set_cookie(key="access_token", value=value)', "from fastapi_users import FastAPIUsers"])(
  "%s is a sign-in that is not recognised",
  async (line) => expect((await inspected({ "main.py": app(line) })).signIn).toEqual({ kind: "unknown" }),
);
