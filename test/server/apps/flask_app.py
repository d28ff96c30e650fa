import os

from flask import Flask, Response, g, request
from handler import handle

app = Flask(__name__, static_folder=".", static_url_path="")


@app.before_request
def connect():
    g.connection = os.open(os.devnull, os.O_RDONLY)


@app.teardown_request
def disconnect(error):
    os.close(g.connection)


@app.route("/api/<name>", methods=["POST", "PUT"])
@app.post("/other")
def write(name=None):
    status, headers, chunks = handle(request.args, request.json["text"])
    return Response(iter(chunks) if chunks[1:] else chunks[0], status, headers)
