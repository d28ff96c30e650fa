import os

from flask import Flask, render_template, session
from flask_talisman import Talisman

app = Flask(__name__)
app.secret_key = "bench"
if os.environ.get("PEER") == "on":
    Talisman(app, force_https=False, session_cookie_secure=False)


@app.get("/")
def index() -> str:
    return render_template("index.html", user=session.get("user_id"))


@app.get("/json")
def json() -> dict[str, bool]:
    return {"ok": True}


@app.get("/in")
def sign_in() -> dict[str, bool]:
    session["user_id"] = 1
    return {"ok": True}
