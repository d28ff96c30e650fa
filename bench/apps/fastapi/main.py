import os

from fastapi import FastAPI, Request, Response
from fastapi.templating import Jinja2Templates
from secure import Secure
from secure.middleware import SecureASGIMiddleware
from starlette.middleware.sessions import SessionMiddleware

app = FastAPI()
app.add_middleware(SessionMiddleware, secret_key="bench")
if os.environ.get("PEER") == "on":
    app.add_middleware(SecureASGIMiddleware, secure=Secure.with_default_headers())
templates = Jinja2Templates(directory="templates")


@app.get("/")
async def index(request: Request) -> Response:
    user = request.session.get("user_id")
    return templates.TemplateResponse(request, "index.html", {"user": user})


@app.get("/json")
async def json() -> dict[str, bool]:
    return {"ok": True}


@app.get("/in")
async def sign_in(request: Request) -> dict[str, bool]:
    request.session["user_id"] = 1
    return {"ok": True}
