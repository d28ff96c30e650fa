"""A day's jobs for someone on the road. It has no code for working offline."""

from __future__ import annotations

import os
import sqlite3
from contextlib import closing
from pathlib import Path

from flask import Flask, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import (
    LoginManager,
    UserMixin,
    current_user,
    login_required,
    login_user,
    logout_user,
)
from flask_wtf.csrf import CSRFProtect

HERE = Path(__file__).parent
# For a demo only. A real app keeps password hashes, and its secret out of the code.
PASSWORDS = {"north": "demo", "south": "demo"}

app = Flask(__name__)
app.secret_key = os.environ.get("SECRET_KEY", "only-for-the-demo")
CSRFProtect(app)
logins = LoginManager(app)
logins.login_view = "login"


class Crew(UserMixin):
    def __init__(self, name: str) -> None:
        self.id = name


logins.user_loader(Crew)


def query(sql: str, *values: object) -> list[sqlite3.Row]:
    with closing(sqlite3.connect(HERE / "jobs.db")) as db, db:
        db.row_factory = sqlite3.Row
        return db.execute(sql, values).fetchall()


def own_job(job_id: int) -> sqlite3.Row:
    found = query(
        "SELECT * FROM job WHERE id = ? AND crew = ?", job_id, current_user.id
    )
    return found[0] if found else abort(404)


if not (HERE / "jobs.db").exists():
    with closing(sqlite3.connect(HERE / "jobs.db")) as new:
        new.executescript((HERE / "schema.sql").read_text())


@app.get("/")
def home() -> ResponseReturnValue:
    return redirect(url_for("jobs" if current_user.is_authenticated else "login"))


@app.route("/login", methods=["GET", "POST"])
def login() -> ResponseReturnValue:
    if request.method == "POST":
        name = request.form["crew"].strip().lower()
        if PASSWORDS.get(name) == request.form["password"]:
            login_user(Crew(name))
            flash("Signed in.")
            return redirect(url_for("jobs"))
        flash("That crew and password do not match.")
    return render_template("login.html")


@app.post("/logout")
def logout() -> ResponseReturnValue:
    logout_user()
    flash("Signed out.")
    return redirect(url_for("login"))


@app.get("/jobs")
@login_required
def jobs() -> ResponseReturnValue:
    rows = query("SELECT * FROM job WHERE crew = ?", current_user.id)
    return render_template("jobs.html", jobs=rows)


@app.get("/jobs/<int:job_id>")
@login_required
def job(job_id: int) -> ResponseReturnValue:
    notes = query("SELECT * FROM note WHERE job = ?", job_id)
    return render_template("job.html", job=own_job(job_id), notes=notes)


@app.post("/jobs/<int:job_id>/notes")
@login_required
def add_note(job_id: int) -> ResponseReturnValue:
    query("INSERT INTO note VALUES (?, ?)", own_job(job_id)["id"], request.form["text"])
    flash("Note added.")
    return redirect(url_for("job", job_id=job_id))


@app.post("/jobs/<int:job_id>/done")
@login_required
def set_done(job_id: int) -> ResponseReturnValue:
    done = "done" in request.form
    query("UPDATE job SET done = ? WHERE id = ?", done, own_job(job_id)["id"])
    return redirect(url_for("jobs"))
