"""Flask's requests and responses, as the core needs them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from flask import Flask, Response

from .exchange import Exchange, Reply, path_under_base
from .faults import warn_once
from .flash import HELD_BACK, used_flashes

WsgiApp = Callable[[dict[str, Any], Any], Iterable[bytes]]
Result = TypeVar("Result")


class FlaskExchange(Exchange):
    def __init__(self, request: Any, path: str) -> None:
        super().__init__(request, request.environ, path)
        self.holds_flashes = HELD_BACK in self.environ

    def read(self, limit: int) -> bytes:
        return bytes(self.request.stream.read(limit))

    def is_static(self) -> bool:
        return (self.request.endpoint or "").rpartition(".")[2] == "static"

    def used_flashes(self) -> bool:
        return used_flashes()


def path_of(environ: dict[str, Any]) -> str:
    return path_under_base(environ.get("PATH_INFO", ""), "latin-1")


def response_for(reply: Reply) -> Response:
    return Response(reply.body, reply.status, reply.headers)


def in_context(
    app: Flask, environ: dict[str, Any], work: Callable[[], Result]
) -> Result:
    """Runs `work` with the session loaded, but without the app's own hooks."""
    context = app.request_context(environ)
    context.push()
    try:
        return work()
    finally:
        try:
            context.pop()
        except Exception as error:  # noqa: BLE001 - it may expect before_request's work
            warn_once(f"a teardown function failed after one of our steps: {error!r}")
