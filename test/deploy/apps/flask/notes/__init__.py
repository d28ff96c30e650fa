import os
import time
from pathlib import Path

from flask import Flask, redirect, render_template, request, session

app = Flask(__name__)
app.secret_key = "test"


@app.get("/")
def home():
    return render_template("index.html")


@app.get("/in")
def enter():
    session["user_id"] = request.args["user"]
    return redirect("/")


@app.get("/api/news")
def news():
    return {"at": time.time()}, {"Cache-Control": "public, s-maxage=600"}


@app.post("/api/notes")
def add_note():
    # In $STATE, so that the app's own folder can be read-only.
    with Path(os.environ["STATE"], "applied.log").open("a") as log:
        log.write(f"{session.get('user_id')}:{request.json['text']}\n")
    return {}, 201
