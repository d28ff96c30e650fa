"""What a write gets when it is not passed to the app."""

from __future__ import annotations

import base64
import gzip
import json
from typing import Any

from flask import Response, request


def refuse(status: int, error: str, headers: dict[str, str] | None = None) -> Response:
    body = json.dumps({"error": error})
    return Response(body, status, headers, mimetype="application/json")


def conflict(outcome: str) -> Response:
    wait = {"Retry-After": "2"} if outcome == "pending" else {}
    return refuse(409, outcome, {"PWA-Outcome": outcome, **wait})


def mismatch() -> Response:
    error = "This Idempotency-Key was used for another request"
    return refuse(422, error, {"PWA-Outcome": "mismatch"})


def unavailable() -> Response:
    headers = {"PWA-Outcome": "unavailable", "Retry-After": "10"}
    return refuse(503, "The store is unavailable", headers)


def held() -> Response:
    headers = {"PWA-Outcome": "held", "Retry-After": "10"}
    return refuse(503, "The server cannot tell who is signed in", headers)


def repeat(outcome: dict[str, Any]) -> Response:
    body, encoding = base64.b64decode(outcome["body"]), outcome["encoding"]
    truncated = outcome["truncated"]
    if encoding not in request.headers.get("Accept-Encoding", ""):
        truncated = truncated or encoding != "gzip"
        body, encoding = gzip.decompress(body) if encoding == "gzip" else b"", ""
    headers = {
        "Content-Type": outcome["type"],
        "Content-Encoding": encoding,
        "Location": outcome["location"],
        "PWA-Outcome": "repeated",
        "PWA-Truncated": "1" if truncated else "",
    }
    return Response(body, outcome["status"], {k: v for k, v in headers.items() if v})
