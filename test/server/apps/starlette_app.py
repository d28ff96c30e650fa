"""$PLACE says where PwaMiddleware is among the others."""

import asyncio
import contextlib
import os
from pathlib import Path

from starlette.applications import Starlette
from starlette.background import BackgroundTask
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.middleware.sessions import SessionMiddleware
from starlette.responses import (
    HTMLResponse,
    JSONResponse,
    RedirectResponse,
    StreamingResponse,
)
from starlette.routing import Mount, Route, WebSocketRoute
from starlette.staticfiles import StaticFiles


async def until(name):
    while not os.path.exists(name):
        await asyncio.sleep(0.02)


def note(text):
    with open("applied.log", "a") as log:
        log.write(f"{text}\n")


def home(request):
    shown = ",".join(request.session.pop("_messages", []))
    return HTMLResponse(Path("index.html").read_text() + shown)


def enter(request):
    request.session.update(user_id=request.query_params["user"], _messages=["Hello"])
    return JSONResponse({})


def started(request):
    return JSONResponse(request.state.started)


def stream(request):
    async def chunks():
        yield "first"
        await until(request.query_params["until"])
        yield "last"

    return StreamingResponse(chunks(), media_type="text/plain")


async def write(request):
    text = (await request.json())["text"]

    async def afterwards():
        await until(text)
        note(f"after {text}")

    return JSONResponse(text, 201, background=BackgroundTask(afterwards))


async def echo(socket):
    await socket.accept()
    await socket.send_text(
        f"{socket.session['user_id']}: {await socket.receive_text()}"
    )
    await socket.close()


async def gate(request, call_next):
    if "user_id" not in request.session and not request.url.path.endswith("/in"):
        return RedirectResponse("/login", 302)
    response = await call_next(request)
    if "uncommitted" in request.query_params:
        return JSONResponse("The commit failed", 500)
    if "shared" in request.query_params:
        response.headers["Cache-Control"] = "public, max-age=60"
    return response


@contextlib.asynccontextmanager
async def lifespan(_app):
    yield {"started": "yes"}


routes = [
    Route("/", home),
    Route("/in", enter),
    Route("/started", started),
    Route("/stream", stream),
    Route("/api/notes", write, methods=["POST"]),
    WebSocketRoute("/echo", echo),
    Mount("/static", StaticFiles(directory="static")),
]
others = [
    Middleware(GZipMiddleware, minimum_size=100),
    Middleware(SessionMiddleware, secret_key="s", session_cookie="own"),
    Middleware(BaseHTTPMiddleware, dispatch=gate),
]
app = Starlette(routes=routes, lifespan=lifespan)
place = int(os.environ.get("PLACE", "0"))
app.user_middleware = [*others[:place], *app.user_middleware, *others[place:]]
