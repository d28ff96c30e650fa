"""Ways to tell who is signed in, for the hooks file."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from starlette.requests import Request

from .flash import FLASH_KEYS
from .guesses import SessionUnread
from .sessions import guess_from, id_of, user_in

__all__ = ["guess_viewer", "id_of", "session_user"]

# In the scope: the request's headers under their WSGI names.
ENVIRON = "pwa.environ"
# Among those: the name of SessionMiddleware's cookie, or None if the app has none.
SESSION_COOKIE = "pwa.session_cookie"


def _session(request: Request) -> Mapping[str, Any]:
    """From the scope, since `request.session` would add Vary to the response."""
    session: Mapping[str, Any] | None = request.scope.get("session")
    if session is not None:
        return session
    # Other middleware may have answered before the session's had its turn.
    cookie = request.scope[ENVIRON][SESSION_COOKIE]
    if cookie and cookie in request.cookies:
        raise SessionUnread
    return {}


def session_user(request: Request, keys: Iterable[str]) -> str | None:
    """Whoever the session names under the first of these keys that is set."""
    return user_in(_session(request), keys)


def guess_viewer(request: Request, harmless_cookies: Iterable[str] = ()) -> str | None:
    """Fails closed: any session value or cookie not known to be harmless counts."""
    environ, values = request.scope[ENVIRON], _session(request).items()
    session = {key: value for key, value in values if key not in FLASH_KEYS}
    return guess_from(environ, session, (environ[SESSION_COOKIE], *harmless_cookies))
