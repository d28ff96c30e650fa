"""Ways to tell who is signed in, for the hooks file."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import is_dataclass

from flask import Request, current_app, session

from .guesses import GUESSED_FROM, as_guess, guess_from_cookies, telling_cookies

HARMLESS_SESSION_KEY = re.compile(
    r"csrf|^(_flashes|_fresh|_id|_permanent|next|lang|language|locale|theme)$",
    re.IGNORECASE,
)
USER_KEYS = ("_user_id", "user_id", "userid", "uid", "user", "username", "email")
ID_FIELDS = ("id", "_id", "uuid", "sub", "user_id", "userinfo", "username", "email")


def id_of(user: object) -> str | None:
    """The id within a user record or, if it has none, the whole record as a guess."""
    if user is None or user is False or user in ("", {}):
        return None
    if isinstance(user, (list, tuple)) or is_dataclass(user):
        return as_guess(str(user))
    if not isinstance(user, Mapping):
        return str(user)
    for name in ID_FIELDS:
        if user.get(name) is not None:
            return id_of(user[name])
    return as_guess(json.dumps(user, sort_keys=True, default=str))


def session_user(keys: Iterable[str]) -> str | None:
    """Whoever the session names under the first of these keys that is set."""
    return next(filter(None, (id_of(session.get(key)) for key in keys)), None)


def guess_viewer(request: Request, harmless_cookies: Iterable[str] = ()) -> str | None:
    """Fails closed: any session value or cookie not known to be harmless counts."""
    request.environ.pop(GUESSED_FROM, None)
    values = dict(session.items())
    user = session_user(key for key in USER_KEYS if key in values)
    if user is not None:
        return user
    harmless = {current_app.config["SESSION_COOKIE_NAME"], *harmless_cookies}
    cookies = [
        cookie
        for cookie in telling_cookies(request.environ)
        if cookie.partition("=")[0] not in harmless
    ]
    kept = [
        f"{key}:{id_of(value)}"
        for key, value in values.items()
        if not HARMLESS_SESSION_KEY.search(key) and id_of(value) is not None
    ]
    if kept:
        return as_guess(";".join(sorted(cookies + kept)))
    return guess_from_cookies(request.environ, cookies)
