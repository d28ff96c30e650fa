"""Tells the worker whose response this is and which release it belongs to."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from flask import Request

from .credentials import credentials_in
from .feature import path_under_base
from .flash import used_flashes
from .guesses import GUESSED_FROM
from .headers import Headers, caching_of, header, shared_cache_may_keep, without
from .release import Release
from .settings import BASE, SETTINGS
from .viewer import ANONYMOUS, PRIVATE, viewer_stamp

ASSET_PATH = re.compile(r"\.(css|m?js|png|jpe?g|gif|svg|webp|avif|ico|woff2?|[ot]tf)$")
LOCAL_HOST = re.compile(r"(localhost|127(\.\d+){3}|\[::1\])(:\d+)?", re.IGNORECASE)


def viewer_headers(environ: Mapping[str, Any], stamp: str) -> Headers:
    """On a developer's machine, also names the cookie that was taken for a sign-in."""
    cookies = environ.get(GUESSED_FROM)
    name = cookies and re.match(r"[!-<>-~]+(?==)", cookies[0])
    if name and stamp != PRIVATE and LOCAL_HOST.fullmatch(environ.get("HTTP_HOST", "")):
        return [("PWA-Viewer", stamp), ("PWA-Cookie", name[0])]
    return [("PWA-Viewer", stamp)]


def _stamp_asset(request: Request, release: Release, headers: Headers) -> Headers:
    environ, caching = request.environ, caching_of(headers)
    precached = BASE + path_under_base(environ) in release.files
    # Firefox goes on using a stylesheet from before the worker, unseen by it, for as
    # long as its max-age allows.
    is_firefox = "Firefox/" in environ.get("HTTP_USER_AGENT", "")
    if precached and is_firefox and "no-store" not in caching:
        caching = "private, no-cache" if "private" in caching else "no-cache"
        headers = [*without(headers, "cache-control"), ("Cache-Control", caching)]
    # Shared caches may keep assets, so they never name a person. Unstamped, one belongs
    # to the page that loads it.
    is_static = (request.endpoint or "").rpartition(".")[2] == "static"
    if is_static and (precached or not credentials_in(environ)):
        return headers
    anonymous = viewer_stamp(request) == ANONYMOUS
    return [*headers, ("PWA-Viewer", ANONYMOUS if anonymous else PRIVATE)]


def _document_stamps(request: Request, status: str, headers: Headers) -> Headers:
    stamp = viewer_stamp(request)
    # What a shared cache keeps, it gives to strangers.
    if stamp != ANONYMOUS and shared_cache_may_keep(headers):
        stamp = PRIVATE
    stamps = viewer_headers(request.environ, stamp)
    if request.method != "GET":
        return stamps
    is_json = "json" in header(headers, "content-type")
    if not is_json and not header(headers, "location") and used_flashes():
        stamps.append(("PWA-Flash", "1"))
    # A page can read this header and no other. On a first visit it marks what came
    # from a plain GET.
    if (
        "HTTP_SEC_FETCH_MODE" in request.environ
        and (stamp == ANONYMOUS or SETTINGS["signedIn"])
        and status[:3] in ("200", "304")
        and "no-store" not in caching_of(headers)
    ):
        stamps.append(("Server-Timing", "pwa"))
    return stamps


def stamp_response(
    request: Request | None, release: Release, status: str, headers: Headers
) -> tuple[str, Headers]:
    """The status and headers to send. The app's own list is left as it is."""
    headers = [*headers, ("PWA-Release", release.id)]
    if request is None:
        return status, headers
    is_replay = request.method != "GET" and "HTTP_PWA_VIEWER" in request.environ
    if is_replay and status[0] == "3" and header(headers, "location"):
        # A worker cannot read where a redirect leads without following it, which
        # would use up its flash message.
        redirect = ("PWA-Redirect", f"{status[:3]} {header(headers, 'location')}")
        status, headers = "200 OK", [*without(headers, "location"), redirect]
    content_type = header(headers, "content-type").lower()
    if content_type:
        is_document = "html" in content_type or "json" in content_type
    else:
        # A 304 has no type, so its path has to do.
        is_document = not ASSET_PATH.search(request.path)
    if is_document:
        return status, headers + _document_stamps(request, status, headers)
    return status, _stamp_asset(request, release, headers)
