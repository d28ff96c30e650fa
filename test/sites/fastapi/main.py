import secrets
from pathlib import Path
from typing import Annotated

from fastapi import Body, Depends, FastAPI, Form, HTTPException, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse
from fastapi.staticfiles import StaticFiles
from fastapi.templating import Jinja2Templates
from starlette.middleware.sessions import SessionMiddleware


async def check_csrf(request: Request):
    if request.method != "POST":
        return
    sent = request.headers.get("x-csrf-token")
    sent = sent or (await request.form()).get("csrf_token")
    if not sent or sent != request.session.get("csrf_token"):
        raise HTTPException(403, "The CSRF token is missing or wrong")


app = FastAPI(dependencies=[Depends(check_csrf)])
app.add_middleware(SessionMiddleware, secret_key="test")
app.mount("/static", StaticFiles(directory="static"), name="static")
templates = Jinja2Templates(directory="templates")


@app.middleware("http")
async def add_headers(request: Request, call_next):
    response = await call_next(request)
    policy = "default-src 'self'; object-src 'none'"
    response.headers["Content-Security-Policy"] = policy
    if request.url.path.startswith("/static/"):
        response.headers["Cache-Control"] = "public, max-age=31536000"
    return response


def signed_in(request: Request):
    if "user_id" not in request.session:
        raise HTTPException(302, headers={"Location": "/login"})
    return request.session["user_id"]


User = Annotated[str, Depends(signed_in)]
Field = Annotated[str, Form()]


def redirect(url):
    return RedirectResponse(url, 302)


def show(request, name, extra="", **options):
    session = request.session
    if "csrf_token" not in session:
        session["csrf_token"] = secrets.token_hex()
    token = session["csrf_token"]
    body = Path(f"bodies/{name}.txt").read_text()
    body = extra + body.format(
        field="csrf_token", token=token, user=session.get("user_id")
    )
    messages = ",".join(session.pop("_messages", []))
    context = {"title": name.title(), "token": token, "flash": messages, "body": body}
    return templates.TemplateResponse(request, "page.html", context, **options)


def apply(user, text):
    with open("applied.log", "a") as log:
        log.write(f"{user}:{text}\n")


@app.get("/")
def home(request: Request):
    return show(request, "home")


@app.api_route("/about", methods=["GET", "POST"])
@app.get("/once/{token}")
def about(request: Request):
    return show(request, "about")


@app.get("/secret")
def secret(request: Request):
    return show(request, "about", headers={"Cache-Control": "no-store"})


@app.get("/api/news")
async def news():
    return {"text": "News"}


@app.post("/greet")
def greet(request: Request):
    request.session["_messages"] = [*request.session.get("_messages", []), "Hello"]
    return redirect("/")


@app.get("/login")
def login_form(request: Request):
    return show(request, "login")


@app.post("/login")
def login(request: Request, username: Field):
    request.session.clear()
    request.session["user_id"] = username
    return redirect("/account")


@app.post("/logout")
def logout(request: Request):
    request.session.clear()
    return redirect("/")


@app.post("/api/leave", status_code=204)
def leave(request: Request):
    request.session.clear()


@app.get("/account")
def account(request: Request, user: User):
    return show(request, "account")


@app.get("/avatar")
def avatar(user: User):
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">'
    return Response(f"{svg}<title>{user}</title></svg>", media_type="image/svg+xml")


@app.get("/api/me")
async def me(user: User):
    return {"text": f"Data of {user}"}


@app.get("/notes")
def notes(request: Request, user: User):
    return show(request, "notes")


@app.post("/notes")
def post_note(request: Request, user: User, text: Field = ""):
    if len(text) < 2:
        return show(request, "notes", '<p class="error">Text is too short</p>')
    apply(user, text)
    return redirect("/notes")


@app.post("/api/notes", status_code=201)
def add_note(user: User, text: Annotated[str, Body(embed=True)]):
    forced = Path("forced-status")
    status = (
        422 if text == "bad" else int(forced.read_text() or 0) if forced.exists() else 0
    )
    if status == 302:
        return redirect("/login")
    if status:
        return JSONResponse({"error": "Refused"}, status)
    apply(user, text)
    return {"text": text}


@app.exception_handler(404)
def not_found(request: Request, error):
    return show(request, "about", status_code=404)
