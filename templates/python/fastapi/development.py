"""Tells development from production, for which Starlette has no setting."""

from __future__ import annotations

import sys

from .context import AsgiExchange
from .stamps import LOCAL_HOST

# `uvicorn --reload` and `fastapi dev`.
RELOADS = "--reload" in sys.argv or sys.argv[1:2] == ["dev"]


def is_development(exchange: AsgiExchange) -> bool:
    """Also true of a request from this machine's own browser, with no proxy between."""
    scope, environ = exchange.scope, exchange.environ
    if RELOADS or getattr(scope.get("app"), "debug", False):
        return True
    if "HTTP_X_FORWARDED_FOR" in environ or "HTTP_FORWARDED" in environ:
        return False
    is_local = (scope.get("client") or [""])[0] in ("127.0.0.1", "::1")
    return is_local and LOCAL_HOST.fullmatch(environ.get("HTTP_HOST", "")) is not None
