"""Keeps Django's admin out of the worker's caches and outbox."""

from __future__ import annotations

from typing import Any

from django.http import HttpRequest
from django.urls import get_script_prefix, reverse
from django.utils.encoding import escape_uri_path

from .settings import SETTINGS
from .stamps import Stamps


def _prefix_of(request: HttpRequest) -> str:
    """Empty for the front page of an admin that is at the site's root."""
    match: Any = request.resolver_match
    namespaces = match.namespaces[: match.app_names.index("admin") + 1]
    index = reverse(":".join([*namespaces, "index"]))
    if index != get_script_prefix():
        return index
    # The app's other URLs are there too, so only this part is named.
    part, slash, _ = escape_uri_path(request.path_info[1:]).partition("/")
    return index + part + slash if slash else ""


def restamp_admin(request: HttpRequest, stamps: Stamps) -> None:
    # Most of it is no-store too, but not its scripts, nor always a view of the app's.
    stamps["PWA-Unkept"] = "1"
    stamps.pop("Server-Timing", None)
    if "outbox" not in SETTINGS:
        return
    # Its URL may be a secret, so only a browser that has been there is told.
    prefix = _prefix_of(request)
    if prefix and not any(url.startswith(prefix) for url in SETTINGS["outbox"]["urls"]):
        stamps["PWA-Unqueued"] = prefix
