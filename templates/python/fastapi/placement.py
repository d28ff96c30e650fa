"""Puts our two layers where they belong, wherever the app listed PwaMiddleware.

The outer must be in front of any gate, and the inner behind the session.
"""

from __future__ import annotations

from collections.abc import Awaitable, Iterator
from typing import Any

from starlette.middleware.exceptions import ExceptionMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from . import front
from .context import EXCHANGE
from .middleware import Inner, Outer
from .release import Releases

# Middleware that wraps itself must not keep us looking.
MAX_DEPTH = 200


def _layers(layer: Any) -> Iterator[Any]:
    """From this one inward. By custom, each keeps the next as `app`."""
    for _ in range(MAX_DEPTH):
        yield layer
        layer = getattr(layer, "app", None)
        if layer is None or isinstance(layer, ExceptionMiddleware):
            return


def _session_middleware(stack: Any, listed: Any) -> Any:
    """By its shape, since importing Starlette's needs a package that may be absent."""
    layers = (*_layers(stack), *_layers(listed))
    return next((each for each in layers if hasattr(each, "session_cookie")), None)


class Placement:
    def __init__(self, listed: Any) -> None:
        *_, last = _layers(listed)
        is_innermost = isinstance(getattr(last, "app", None), ExceptionMiddleware)
        holder = last if is_innermost else listed
        holder.app = Inner(holder.app)
        self._listed = listed
        self._sessions: Any = None
        self._here: Outer | None = None
        front.start(self._app_secret)

    def _app_secret(self) -> bytes | None:
        return getattr(getattr(self._sessions, "signer", None), "secret_key", None)

    def _move_to_front(self, app: Any) -> Outer:
        stack = getattr(app, "middleware_stack", None)
        self._sessions = _session_middleware(stack, self._listed)
        cookie, releases = getattr(self._sessions, "session_cookie", None), Releases()
        if stack is not None:
            app.middleware_stack = Outer(stack, releases, cookie)
        return Outer(self._listed.app, releases, cookie)

    def __call__(self, scope: Scope, receive: Receive, send: Send) -> Awaitable[None]:
        # The first call, usually the lifespan's, is the first sight of the app itself.
        if self._here is None:
            self._here = self._move_to_front(scope.get("app"))
        # Only a request that came before the move has not met the outer layer.
        layer: ASGIApp = self._listed.app if EXCHANGE in scope else self._here
        return layer(scope, receive, send)
