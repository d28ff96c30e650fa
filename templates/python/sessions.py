"""Finds who is signed in among a session's values."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import is_dataclass
from typing import Any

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
    if isinstance(user, (str, int)):
        return str(user)
    if isinstance(user, (list, tuple)) or is_dataclass(user):
        return as_guess(str(user))
    if not isinstance(user, Mapping):
        return str(user)
    for name in ID_FIELDS:
        if user.get(name) is not None:
            return id_of(user[name])
    return as_guess(json.dumps(user, sort_keys=True, default=str))


def user_in(session: Mapping[str, Any], keys: Iterable[str]) -> str | None:
    for key in keys:
        if user := id_of(session.get(key)):
            return user
    return None


def guess_from(
    environ: dict[str, Any], session: Mapping[str, Any], harmless: Collection[str]
) -> str | None:
    """`harmless` names cookies, and must include the session's own."""
    environ.pop(GUESSED_FROM, None)
    user = user_in(session, filter(session.__contains__, USER_KEYS))
    if user is not None:
        return user
    cookies = telling_cookies(environ, harmless)
    kept = [
        f"{key}:{id_of(value)}"
        for key, value in session.items()
        if not HARMLESS_SESSION_KEY.search(key) and id_of(value) is not None
    ]
    if kept:
        return as_guess(";".join(sorted(cookies + kept)))
    return guess_from_cookies(environ, cookies)
