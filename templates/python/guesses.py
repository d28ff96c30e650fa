"""Tells a guess at who is signed in from an id that the app vouches for."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from typing import Any

GUESS = "pwa-guess:"
# In the environ: the cookies that the last guess rested on, if it rested on no more.
GUESSED_FROM = "pwa.guessed_from"
# A value that is long and dense enough to be a random token.
TOKEN = re.compile(r"=.*[\w+/-]{20}", re.ASCII)
HARMLESS_COOKIE = re.compile(
    r"csrf|xsrf|consent|^cookie_?(law|yes|notice|banner)|^cookielawinfo|^optanon"
    r"|^cc_cookie$"
    r"|^(_ga|_gid|_gat|_gcl|__utm|_fb[pc]|_hj|_pk_|_cl[cs]k|_uet|ajs_|amp_|mp_|ph_)"
    r"|^(__cf|_cfuvid|cf_clearance|awsalb|awselb|arraffinity|gclb)"
    r"|^heroku-session-affinity|^pwa-push$"
    r"|^(lang|language|locale|i18n|i18next|tz|timezone|theme)$"
    r"|^(color[-_]?(scheme|mode)|dark[-_]?mode)$",
    re.IGNORECASE,
)


class SessionUnread(Exception):
    """The answer is in a session that the app has not loaded."""


def as_guess(text: str) -> str:
    """Marks an id made of whatever the app keeps, whose stamp needs a key."""
    return GUESS + text


def is_guess(viewer_id: str) -> bool:
    """A hook may have built a longer id around it."""
    return GUESS in viewer_id


@lru_cache(maxsize=1000)
def _telling_in(header: str) -> tuple[str, ...]:
    pairs = (cookie.strip().partition("=") for cookie in header.split(";"))
    return tuple(
        f"{name}={value}"
        for name, _, value in pairs
        if value and not HARMLESS_COOKIE.search(name)
    )


def telling_cookies(
    environ: Mapping[str, Any], harmless: Collection[str] = ()
) -> list[str]:
    """The cookies that might say who is signed in."""
    cookies = _telling_in(environ.get("HTTP_COOKIE", ""))
    return [cookie for cookie in cookies if cookie.partition("=")[0] not in harmless]


def guess_from_cookies(environ: dict[str, Any], given: Iterable[str]) -> str | None:
    cookies = environ[GUESSED_FROM] = sorted(given)
    joined = ";".join(cookies)
    # Random tokens cannot be searched for, so they need no key.
    if all(TOKEN.search(cookie) for cookie in cookies):
        return joined or None
    return as_guess(joined)
