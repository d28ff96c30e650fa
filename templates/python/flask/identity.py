"""Ways to tell who is signed in, for the hooks file."""

from __future__ import annotations

from collections.abc import Iterable

from flask import Request, current_app, session

from .sessions import guess_from, id_of, user_in

__all__ = ["guess_viewer", "id_of", "session_user"]


def session_user(keys: Iterable[str]) -> str | None:
    """Whoever the session names under the first of these keys that is set."""
    return user_in(session, keys)


def guess_viewer(request: Request, harmless_cookies: Iterable[str] = ()) -> str | None:
    """Fails closed: any session value or cookie not known to be harmless counts."""
    harmless = (current_app.config["SESSION_COOKIE_NAME"], *harmless_cookies)
    return guess_from(request.environ, dict(session.items()), harmless)
