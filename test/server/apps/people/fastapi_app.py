import hashlib
import json
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.responses import HTMLResponse, JSONResponse, RedirectResponse
from starlette.middleware.sessions import SessionMiddleware

app = FastAPI()
app.add_middleware(SessionMiddleware, secret_key="s")


@app.get("/")
def home(request: Request):
    shown = ",".join(request.session.pop("_messages", []))
    return HTMLResponse(Path("index.html").read_text() + shown)


@app.get("/flash")
def greet(request: Request):
    request.session["_messages"] = ["Hello"]


@app.get("/keep")
def keep(request: Request, values: str):
    request.session.update(json.loads(values))


@app.get("/data")
def data(request: Request):
    return JSONResponse({}, headers=request.query_params)


@app.post("/api/raw")
async def raw(request: Request):
    note(request.headers["X-Text"])
    headers = json.loads(request.headers.get("X-Answer", "{}"))
    return HTMLResponse(hashlib.sha256(await request.body()).hexdigest(), 201, headers)


def note(text):
    with open("applied.log", "a") as log:
        log.write(f"{text}\n")


@app.post("/api/gated")
def gated():
    return RedirectResponse("/login", 302)
