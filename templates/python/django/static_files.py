"""Asks Django where its static files are, and under which URLs."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import staticfiles_storage
from django.core.files.storage import FileSystemStorage

from .faults import warn_once
from .release import Located
from .revisions import Asset, asset_at, list_files
from .settings import BASE

IGNORED = [".*", "node_modules"]


def _sources() -> dict[str, Path]:
    """By name. As in Django, the first finder to have a name wins."""
    found: dict[str, Path] = {}
    for finder in finders.get_finders():
        for name, storage in finder.list(IGNORED):
            prefixed = Path(getattr(storage, "prefix", None) or "", name).as_posix()
            if prefixed not in found:
                found[prefixed] = Path(storage.path(name))
    return found


def _collected(storage: Any) -> dict[str, Path]:
    """By name, what `collectstatic` made. It rewrites the URLs in hashed files."""
    if settings.DEBUG or not settings.STATIC_ROOT:
        return {}
    root = Path(storage.location)
    hashed = getattr(storage, "hashed_files", None)
    stored = hashed or {name: name for name in list_files(root)}
    return {name: root / file for name, file in stored.items()}


def _assets(patterns: dict[str, str]) -> Iterator[tuple[str, Asset]]:
    def matches(kind: str, name: str) -> bool:
        """The config may give a file's name or its URL."""
        path = (settings.STATIC_URL + name).removeprefix(BASE)
        return any(re.search(patterns[kind], each) for each in (name, path))

    for name, file in {**_sources(), **_collected(staticfiles_storage)}.items():
        if name.startswith("admin/") or not matches("include", name):
            continue
        try:
            url = staticfiles_storage.url(name)
        except ValueError:
            # It has not been collected, so no page can name it.
            continue
        if not matches("exclude", name):
            yield from ((name, asset) for asset in asset_at(file, url))


def locate_static(patterns: dict[str, str]) -> Located:
    """Only during a request: until then, STATIC_URL may lack the script's prefix."""
    url = settings.STATIC_URL or ""
    is_own_origin = url.startswith("/") and not url.startswith("//")
    if not is_own_origin or not apps.is_installed("django.contrib.staticfiles"):
        return Located(None, {})
    try:
        if isinstance(staticfiles_storage, FileSystemStorage):
            return Located(url, dict(_assets(patterns)))
    except Exception as error:  # noqa: BLE001 - finders and storages are the app's own
        warn_once(f"static files cannot be listed, so none is precached: {error!r}")
    return Located(None, {})
