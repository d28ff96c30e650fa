"""The precached files as they are now. Only their bytes count, so every host agrees."""

from __future__ import annotations

import json
import os
import time
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from .faults import warn_once
from .revisions import (
    Asset,
    asset_at,
    assets_in,
    digest,
    hash_of,
    list_files,
    select_files,
)
from .settings import (
    BASE,
    PROJECT_ROOT,
    PWA_DIR,
    SETTINGS,
    read_json,
    read_settings,
    report_missing,
)


class Release(NamedTuple):
    id: str
    files: dict[str, str]
    # Those of `files` that the worker stores only once a page uses them.
    on_use: list[str]
    # Our own files by path under the base. Nothing else is ever served.
    served: dict[str, Asset]


class Located(NamedTuple):
    """Static files that the framework itself knows where to find."""

    # What they are served under. The config's folders there are passed over.
    url: str | None
    # By the name that templates give them.
    assets: dict[str, Asset]


# Takes the config's "include" and "exclude" patterns.
Locator = Callable[[dict[str, str]], Located]


def _are_hashes(lists: dict[str, Any]) -> bool:
    return all(Asset(**asset).hash for each in lists.values() for asset in each)


def _folder_assets(folder: dict[str, str]) -> Iterable[Asset]:
    directory = PROJECT_ROOT / folder["dir"]
    if os.path.isdir(directory):
        return assets_in(directory, folder)
    lists = read_json("hashes.json", _are_hashes) or {}
    recorded = lists.get(folder["url"] + folder["dir"], [])
    if recorded:
        warn_once(
            f"{folder['dir']} is not here, so its hashes are those from the last"
            ' "pwa-scaffold generate".'
        )
    return [Asset(**asset) for asset in recorded]


def own_files(shell: list[str]) -> dict[str, Asset]:
    """By path under the base. Warns if one that the worker needs is not there."""
    public = PWA_DIR / "public"
    served: dict[str, Asset] = {}
    for name in list_files(public):
        path = name if name in ("sw.js", "manifest.json") else f"pwa/{name}"
        served.update((path, asset) for asset in asset_at(public / name, BASE + path))
    # A worker that was told of no files would replace a sound one.
    if not shell:
        served.pop("sw.js", None)
    for path in ("sw.js", "manifest.json", *shell):
        if path not in served or served[path].size == 0:
            report_missing(f"public/{path.removeprefix('pwa/')}")
    return served


def _scan(locate: Locator | None) -> Release:
    settings = read_settings() or SETTINGS
    served = own_files(settings["shell"])
    folders = settings["folders"]
    located: dict[str, Asset] = {}
    if locate and "located" in settings:
        url, located = locate(settings["located"])
        folders = [
            each for each in folders if not url or not each["url"].startswith(url)
        ]
    found = [*located.values(), *(a for each in folders for a in _folder_assets(each))]
    named = None
    if settings["onlyNamed"]:
        named = set(read_json("named.json", lambda urls: isinstance(urls, list)) or [])
        named |= {asset.url for name, asset in located.items() if name in named}
    at_install, on_use = select_files(found, settings["budget"], named)
    shell = [served[path] for path in settings["shell"] if path in served]
    files: dict[str, str] = {}
    for asset in [*at_install, *on_use, *shell]:
        try:
            files[asset.url] = hash_of(asset)
        except OSError:
            warn_once(f"{asset.path} cannot be read, so it is not precached.")
    worker = hash_of(served["sw.js"]) if "sw.js" in served else ""
    release_id = digest((json.dumps(files) + worker).encode())
    return Release(release_id, files, [asset.url for asset in on_use], served)


class Releases:
    """Worked out once in production. In development it follows the files."""

    def __init__(self, locate: Locator | None = None) -> None:
        self._locate = locate
        self._release: Release | None = None
        self._scanned_at = 0.0
        self._scan_took = 0.0

    def at_hand(self, development: bool, eager: bool) -> Release | None:
        """None if the files must be looked at first."""
        if not development:
            return self._release
        # Waiting in proportion to the last scan keeps a huge static folder from
        # slowing every request.
        patience = self._scan_took * (2 if eager else 100)
        is_fresh = time.perf_counter() - self._scanned_at < patience
        return self._release if is_fresh else None

    def current(self, development: bool, eager: bool) -> Release:
        if self._release and not development:
            return self._release
        return self.at_hand(development, eager) or self.scan()

    def scan(self) -> Release:
        now = time.perf_counter()
        try:
            self._release = _scan(self._locate)
        except OSError:
            report_missing("public/sw.js")
            self._release = self._release or Release(digest(b""), {}, [], {})
        self._scanned_at, self._scan_took = now, time.perf_counter() - now
        return self._release
