import gzip
import json
import os
import signal
import time


def handle(query, text):
    """Does as the query says. Gives the status, the headers and the body's chunks."""
    with open("applied.log", "a") as log:
        log.write(f"{text}\n")
    if "die" in query:
        os.kill(os.getpid(), signal.SIGKILL)
    while "until" in query and not os.path.exists(query["until"]):
        time.sleep(0.02)
    if "throw" in query:
        raise RuntimeError("The handler failed")
    status = int(query.get("status", 201))
    if "to" in query:
        return status, {"Location": query["to"]}, [b""]
    padding = "x" * int(query.get("pad", 0))
    body = json.dumps({"text": text, "pid": os.getpid(), "padding": padding}).encode()
    kind = query.get("type", "application/json")
    headers = {"Set-Cookie": "theme=dark", "Content-Type": kind}
    if "zip" in query:
        body, headers["Content-Encoding"] = gzip.compress(body), "gzip"
    return status, headers, [body[:5], body[5:]] if "stream" in query else [body]
