"""A shopping list. It has no code for working offline."""

import secrets
import sqlite3
from contextlib import closing
from typing import Annotated

from fastapi import Depends, FastAPI, Form, HTTPException, Request, Response
from fastapi.responses import RedirectResponse
from fastapi.staticfiles import StaticFiles
from fastapi.templating import Jinja2Templates
from starlette.middleware.sessions import SessionMiddleware

# For a demo only. A real app keeps password hashes, and its secret out of the code.
PASSWORDS = {"demo": "demo"}

app = FastAPI()
app.add_middleware(SessionMiddleware, secret_key="only-for-the-demo")
app.mount("/static", StaticFiles(directory="static"), name="static")
templates = Jinja2Templates(directory="templates")


def query(sql: str, *values: str) -> list[tuple[str]]:
    with closing(sqlite3.connect("shopping.db")) as db, db:
        db.execute("CREATE TABLE IF NOT EXISTS item (owner TEXT, name TEXT)")
        return db.execute(sql, values).fetchall()


def signed_in(request: Request) -> str:
    if "user_id" not in request.session:
        raise HTTPException(303, headers={"Location": "/login"})
    return str(request.session["user_id"])


Field = Annotated[str, Form()]
User = Annotated[str, Depends(signed_in)]


def check_csrf(request: Request, csrf_token: Field) -> None:
    if csrf_token != request.session.get("csrf_token"):
        raise HTTPException(403, "The form has expired.")


def page(request: Request, name: str, **values: object) -> Response:
    if "csrf_token" not in request.session:
        request.session["csrf_token"] = secrets.token_hex()
    values["csrf_token"] = request.session["csrf_token"]
    values["messages"] = request.session.pop("_messages", [])
    return templates.TemplateResponse(request, name, values)


def redirect(request: Request, url: str, message: str) -> Response:
    request.session["_messages"] = [*request.session.get("_messages", []), message]
    return RedirectResponse(url, 303)


@app.get("/")
def items(request: Request, user: User) -> Response:
    rows = query("SELECT name FROM item WHERE owner = ?", user)
    return page(request, "items.html", items=[name for (name,) in rows])


@app.post("/items", dependencies=[Depends(check_csrf)])
def add(request: Request, user: User, name: Field) -> Response:
    query("INSERT INTO item VALUES (?, ?)", user, name)
    return redirect(request, "/", f"Added {name}.")


@app.get("/login")
def login_form(request: Request) -> Response:
    return page(request, "login.html")


@app.post("/login", dependencies=[Depends(check_csrf)])
def login(request: Request, username: Field, password: Field) -> Response:
    if PASSWORDS.get(username) != password:
        return redirect(request, "/login", "That name and password do not match.")
    request.session.clear()
    request.session["user_id"] = username
    return redirect(request, "/", "Signed in.")


@app.post("/logout", dependencies=[Depends(check_csrf)])
def logout(request: Request) -> Response:
    request.session.clear()
    return redirect(request, "/login", "Signed out.")
