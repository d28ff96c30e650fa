"""How an optional part joins in."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeVar
from urllib.parse import quote

from flask import Flask, Response

from .faults import warn_once
from .settings import BASE

WsgiApp = Callable[[dict[str, Any], Any], Iterable[bytes]]
Result = TypeVar("Result")


class Feature(NamedTuple):
    # By path under the base. They run with the session loaded, but without the app's
    # own hooks, and the session is not saved.
    routes: Mapping[str, Callable[[], Response]]
    # Goes round the app, inside the stamps.
    wrap: Callable[[Flask, WsgiApp], WsgiApp] | None = None
    # Tries what it depends on and reports any fault, for /pwa/health.
    check: Callable[[], None] | None = None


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


def path_under_base(environ: Mapping[str, Any]) -> str:
    """As in the URL, with no leading slash. A proxy may have taken the base off."""
    path: str = environ.get("PATH_INFO", "")
    if not path.isascii() or " " in path:
        path = quote(path, safe="/!$&'()*+,;=:@", encoding="latin-1")
    return path[len(BASE) :] if path.startswith(BASE) else path[1:]
