"""Tells the worker whose response this is and which release it belongs to."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from .credentials import credentials_in
from .exchange import Exchange
from .guesses import GUESSED_FROM
from .headers import Headers, caching_of, shared_cache_may_keep
from .release import Release
from .settings import BASE, SETTINGS
from .viewer import ANONYMOUS, PRIVATE, PUBLIC, viewer_stamp

ASSET_PATH = re.compile(r"\.(css|m?js|png|jpe?g|gif|svg|webp|avif|ico|woff2?|[ot]tf)$")
LOCAL_HOST = re.compile(r"(localhost|127(\.\d+){3}|\[::1\])(:\d+)?", re.IGNORECASE)
# With this stamp, the status becomes 200.
REDIRECT = "PWA-Redirect"
# The app's header that a stamp takes the place of.
REPLACED = {REDIRECT: "location", "Cache-Control": "cache-control"}

Stamps = dict[str, str]


def viewer_headers(environ: Mapping[str, Any], stamp: str) -> Stamps:
    """On a developer's machine, also names the cookie that was taken for a sign-in."""
    cookies = environ.get(GUESSED_FROM)
    name = cookies and re.match(r"[!-<>-~]+(?==)", cookies[0])
    if name and stamp != PRIVATE and LOCAL_HOST.fullmatch(environ.get("HTTP_HOST", "")):
        return {"PWA-Viewer": stamp, "PWA-Cookie": name[0]}
    return {"PWA-Viewer": stamp}


def is_document(path: str, headers: Headers) -> bool:
    content_type = headers.get("content-type", "").lower()
    if content_type:
        return "html" in content_type or "json" in content_type
    # A 304 has no type, so its path has to do.
    return not ASSET_PATH.search(path)


def _asset_stamps(exchange: Exchange, release: Release, headers: Headers) -> Stamps:
    environ, stamps = exchange.environ, {}
    precached = BASE + exchange.path in release.files
    # Firefox goes on using a stylesheet from before the worker, unseen by it, for as
    # long as its max-age allows.
    if precached and "Firefox/" in environ.get("HTTP_USER_AGENT", ""):
        caching = caching_of(headers)
        if "no-store" not in caching:
            private = "private, " if "private" in caching else ""
            stamps["Cache-Control"] = f"{private}no-cache"
    # Shared caches may keep assets, so they never name a person. Unstamped, one belongs
    # to the page that loads it.
    if not exchange.is_static() or (not precached and credentials_in(environ)):
        anonymous = viewer_stamp(environ, exchange.asker()) == ANONYMOUS
        stamps["PWA-Viewer"] = ANONYMOUS if anonymous else PRIVATE
    return stamps


def _owner_of(exchange: Exchange, headers: Headers) -> str:
    asker = exchange.asker()
    if asker.unread and exchange.is_impersonal(headers):
        return PUBLIC
    stamp = viewer_stamp(exchange.environ, asker)
    if stamp == ANONYMOUS:
        return stamp
    # What a shared cache keeps, it gives to strangers.
    shared = shared_cache_may_keep(headers) or exchange.will_be_shared(headers)
    return PRIVATE if shared else stamp


def _document_stamps(exchange: Exchange, status: int, headers: Headers) -> Stamps:
    environ, owner = exchange.environ, _owner_of(exchange, headers)
    is_guessed = GUESSED_FROM in environ
    stamps = viewer_headers(environ, owner) if is_guessed else {"PWA-Viewer": owner}
    if environ["REQUEST_METHOD"] != "GET":
        return stamps
    is_json = "json" in headers.get("content-type", "")
    if not is_json and not headers.get("location") and exchange.used_flashes():
        stamps["PWA-Flash"] = "1"
    # A page can read this header and no other. On a first visit it marks what came
    # from a plain GET.
    if (
        "HTTP_SEC_FETCH_MODE" in environ
        and (owner in (ANONYMOUS, PUBLIC) or SETTINGS["signedIn"])
        and status in (200, 304)
        and ("cache-control" not in headers or "no-store" not in caching_of(headers))
    ):
        stamps["Server-Timing"] = "pwa"
    return stamps


def stamps_for(
    exchange: Exchange, release: Release, status: int, headers: Headers
) -> Stamps:
    """The headers to add. See also REDIRECT and REPLACED."""
    environ = exchange.environ
    if is_document(exchange.path, headers):
        stamps = _document_stamps(exchange, status, headers)
    else:
        stamps = _asset_stamps(exchange, release, headers)
    stamps["PWA-Release"] = release.id
    is_replay = "HTTP_PWA_VIEWER" in environ and environ["REQUEST_METHOD"] != "GET"
    if is_replay and status // 100 == 3 and headers.get("location"):
        # A worker cannot read where a redirect leads without following it, which
        # would use up its flash message.
        stamps[REDIRECT] = f"{status} {headers['location']}"
    if exchange.holds_flashes:
        # A page that was fetched ahead of a click lacks them, so it must not be shown.
        stamps["PWA-Flash-Waiting"] = "1"
    return stamps


def replaced_by(stamps: Stamps) -> list[str]:
    """The names of the app's headers that must go."""
    return [name for stamp, name in REPLACED.items() if stamp in stamps]
