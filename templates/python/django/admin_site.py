"""Keeps Django's admin out of the worker's caches and outbox."""

from __future__ import annotations

from django.http import HttpRequest
from django.urls import get_script_prefix, reverse
from django.utils.encoding import escape_uri_path

from .headers import Headers, caching_of
from .settings import SETTINGS
from .stamps import Stamps


def is_admin(request: HttpRequest) -> bool:
    """Every AdminSite has this app name, whatever its own name and URL."""
    match = request.resolver_match
    return match is not None and "admin" in match.app_names


def _prefix_of(request: HttpRequest) -> str:
    """Empty for the front page of an admin that is at the site's root."""
    namespace = request.resolver_match and request.resolver_match.namespace
    index = reverse(f"{namespace}:index")
    if index != get_script_prefix():
        return index
    # The app's other URLs are there too, so only this part is named.
    part, slash, _ = escape_uri_path(request.path_info[1:]).partition("/")
    return index + part + slash if slash else ""


def restamp_admin(request: HttpRequest, headers: Headers, stamps: Stamps) -> None:
    # Nearly all of it is no-store. The worker keeps no page that lacks a stamp either.
    if "no-store" not in caching_of(headers):
        stamps.pop("PWA-Viewer", None)
        stamps.pop("Server-Timing", None)
    if "outbox" not in SETTINGS:
        return
    # Its URL may be a secret, so only a browser that has been there is told.
    prefix = _prefix_of(request)
    if prefix and not any(url.startswith(prefix) for url in SETTINGS["outbox"]["urls"]):
        stamps["PWA-Unqueued"] = prefix
