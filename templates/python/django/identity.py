"""Ways to tell who is signed in, for the hooks file.

None of them makes a query. Where one would be needed, the answer goes out without
naming anyone.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import LazyObject, empty

from .credentials import credentials_in
from .guesses import GUESSED_FROM, SessionUnread
from .sessions import guess_from, id_of, user_in

__all__ = ["guess_viewer", "id_of", "session_user", "signed_in_user"]

# Django's own, apart from those of sign-in.
HARMLESS_KEYS = ("_language", "_messages", "_session_expiry", "testcookie")


@cache
def own_cookies() -> tuple[str, ...]:
    return (
        settings.SESSION_COOKIE_NAME,
        settings.CSRF_COOKIE_NAME,
        settings.LANGUAGE_COOKIE_NAME,
        "messages",
    )


def _loaded_session(request: HttpRequest) -> dict[str, Any]:
    session = getattr(request, "session", None)
    values: dict[str, Any] | None = getattr(session, "_session_cache", None)
    if values is not None:
        return values
    if session is not None:
        is_unread = session.session_key is not None
    else:
        # Middleware may have answered before the session's had its turn.
        has_cookie = settings.SESSION_COOKIE_NAME in request.COOKIES
        is_unread = has_cookie and "session" in str(settings.MIDDLEWARE).lower()
    if is_unread:
        raise SessionUnread
    return {}


def signed_in_user(request: HttpRequest) -> str | None:
    """The primary key of `request.user`, from the session if that is not loaded."""
    user: Any = getattr(request, "user", None)
    if isinstance(user, LazyObject):
        user = object.__getattribute__(user, "_wrapped")
        if user is not empty:
            return str(user.pk) if user.is_authenticated else None
    elif user is not None and user.is_authenticated:
        # An API view may have put a token's owner there, who is not the browser's user.
        by_token = getattr(request, "auth", None) and credentials_in(request.META)
        if not by_token:
            return str(user.pk)
    return _loaded_session(request).get("_auth_user_id")


def session_user(request: HttpRequest, keys: Iterable[str]) -> str | None:
    """Whoever the session names under the first of these keys that is set."""
    return user_in(_loaded_session(request), keys)


def guess_viewer(
    request: HttpRequest, harmless_cookies: Iterable[str] = ()
) -> str | None:
    """Fails closed: any session value or cookie not known to be harmless counts."""
    request.META.pop(GUESSED_FROM, None)
    if user := signed_in_user(request):
        return user
    values = _loaded_session(request).items()
    session = {key: value for key, value in values if key not in HARMLESS_KEYS}
    return guess_from(request.META, session, (*own_cookies(), *harmless_cookies))
