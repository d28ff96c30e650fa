"""A replay names whoever made it, and runs only if that is who is asking now."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flask import Flask, Response, request

from .credentials import credentials_in
from .guesses import telling_cookies
from .outbox_answers import conflict, held
from .viewer import ANONYMOUS, PRIVATE, Asker, report_unknown_viewer, who_asks

# In the environ: that a replay was let through as nobody's.
SEEMED_ANONYMOUS = "pwa.seemed_anonymous"


def refuse_others(asker: Asker, made_by: str) -> Response | None:
    """The answer to a replay that must not run."""
    if asker.stamp == PRIVATE:
        # The cause has been logged where it arose.
        return held()
    # A bearer token was stored with the write, so it is its maker's.
    bears_token = asker.stamp == ANONYMOUS and "Authorization" in request.headers
    return None if asker.stamp == made_by or bears_token else conflict("other-viewer")


def _signed_in_since() -> bool:
    environ = request.environ
    if not environ.get(SEEMED_ANONYMOUS) or credentials_in(environ):
        return False
    return bool(telling_cookies(environ)) and who_asks(request).stamp != ANONYMOUS


def guard_views(app: Flask) -> None:
    """Looks again just before the view, when before_request has had its turn."""
    dispatch: Callable[..., Any] = app.dispatch_request

    def guarded(*args: Any) -> Any:
        if not _signed_in_since():
            return dispatch(*args)
        report_unknown_viewer(
            "viewer() in hooks.py relies on a before_request function. Have it read"
            " the session or the cookie itself."
        )
        return held()

    app.dispatch_request = guarded  # type: ignore[method-assign]
