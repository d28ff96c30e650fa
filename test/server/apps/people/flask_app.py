import hashlib
import json
from pathlib import Path

from flask import Flask, flash, get_flashed_messages, redirect, request, session

app = Flask(__name__)
app.secret_key = "s"


@app.get("/")
def home():
    return Path("index.html").read_text() + ",".join(get_flashed_messages())


@app.get("/flash")
def greet():
    flash("Hello")
    return {}


@app.get("/keep")
def keep():
    session.update(json.loads(request.args["values"]))
    return {}


@app.get("/data")
def data():
    return {}, dict(request.args)


@app.post("/api/raw")
def raw():
    with open("applied.log", "a") as log:
        log.write(f"{request.headers['X-Text']}\n")
    headers = json.loads(request.headers.get("X-Answer", "{}"))
    return hashlib.sha256(request.get_data()).hexdigest(), 201, headers


@app.post("/api/gated")
def gated():
    return redirect("/login")
