"""Starlette's requests, as the core needs them."""

from __future__ import annotations

import inspect
from collections.abc import Awaitable, Callable
from typing import Any

from starlette.requests import Request
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

from . import hooks
from .asgi import environ_of, in_thread
from .exchange import Exchange, Reply, path_under_base
from .flash import Flashes, used_any
from .guesses import is_guess
from .identity import ENVIRON, SESSION_COOKIE
from .settings import BASE
from .stamp_key import STAMP_KEY
from .viewer import PRIVATE, Asker, asker_despite, asker_named, viewer_id_in

# In the scope: the request's AsgiExchange.
EXCHANGE = "pwa.exchange"

_hook: Callable[[Request], Any] = hooks.viewer
_HOOK_IS_ASYNC = inspect.iscoroutinefunction(_hook)


def _path_of(scope: Scope) -> str:
    """Whether `path` starts with `root_path` depends on who set that, and when."""
    path, root = scope["path"], scope.get("root_path", "").rstrip("/")
    is_under_base = BASE != "/" and path.startswith(BASE)
    if root and not is_under_base and path.startswith(f"{root}/"):
        path = path[len(root) :]
    return path_under_base(path)


class AsgiExchange(Exchange):
    # Of a request to one of our routes.
    body = b""
    # Whether it got through all of the app's middleware.
    arrived = False
    # The messages that were in the session then.
    flashes: Flashes | None = None
    # Runs at that point, and may answer in place of the app.
    before_view: Callable[[], Awaitable[Reply | None]] | None = None
    _asker = Asker(PRIVATE)

    def __init__(self, scope: Scope, session_cookie: str | None) -> None:
        super().__init__(None, environ_of(scope), _path_of(scope))
        self.environ[SESSION_COOKIE] = session_cookie
        # The innermost that has been seen, since middleware may pass on a copy.
        self.scope = scope
        scope[EXCHANGE], scope[ENVIRON] = self, self.environ

    async def identify(self) -> Asker:
        """The core cannot await, so this comes first and `asker` gives its result."""
        request = Request(self.scope)
        try:
            found = await (
                _hook(request) if _HOOK_IS_ASYNC else in_thread(_hook, request)
            )
            viewer_id = viewer_id_in(found)
        except Exception as error:  # noqa: BLE001 - the hook is the app's own
            self._asker = asker_despite(error)
            return self._asker
        if is_guess(viewer_id) and not STAMP_KEY.is_at_hand:
            self._asker = await in_thread(asker_named, viewer_id, self.environ)
        else:
            self._asker = asker_named(viewer_id, self.environ)
        return self._asker

    def asker(self) -> Asker:
        return self._asker

    def read(self, limit: int) -> bytes:
        return self.body[:limit]

    def is_static(self) -> bool:
        return isinstance(self.scope.get("endpoint"), StaticFiles)

    def used_flashes(self) -> bool:
        return bool(self.flashes and used_any(self.flashes, self.scope["session"]))
