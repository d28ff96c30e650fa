"""Finds and hashes the precached files."""

from __future__ import annotations

import hashlib
import os
import re
import stat
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

MAX_FILES = 300


class Asset(NamedTuple):
    url: str
    size: int
    path: str = ""
    modified: int = 0
    # Known without reading, for a file whose folder is not on this machine.
    hash: str = ""


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def long_digest(text: str) -> str:
    """For what others choose, and so could make collide."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:32]


@lru_cache(maxsize=2048)
def hash_of(asset: Asset) -> str:
    return asset.hash or digest(Path(asset.path).read_bytes())


def list_files(folder: Path) -> Iterator[str]:
    """Hidden files, packages and linked folders are left out."""
    for parent, folders, files in os.walk(folder):
        folders[:] = [f for f in folders if f[0] != "." and f != "node_modules"]
        prefix = Path(parent).relative_to(folder)
        yield from ((prefix / name).as_posix() for name in files if name[0] != ".")


def asset_at(path: Path, url: str) -> list[Asset]:
    try:
        stats = path.stat()
    except OSError:
        return []
    if not stat.S_ISREG(stats.st_mode):
        return []
    return [Asset(url, stats.st_size, str(path), stats.st_mtime_ns)]


def assets_in(directory: Path, folder: dict[str, str]) -> Iterator[Asset]:
    for name in list_files(directory):
        if re.search(folder["include"], name) and not re.search(
            folder["exclude"], name
        ):
            escaped = re.sub(r"[%#?]", lambda match: quote(match[0]), name)
            yield from asset_at(directory / name, folder["url"] + escaped)


def _within_budget(assets: Iterable[Asset], budget: int) -> Iterator[Asset]:
    """Smallest first, so that one large file cannot crowd out many."""
    by_url: dict[str, Asset] = {}
    for asset in assets:
        by_url.setdefault(asset.url, asset)
    for asset in sorted(by_url.values(), key=lambda a: (a.size, a.url))[:MAX_FILES]:
        budget -= asset.size
        if budget >= 0:
            yield asset


def select_files(
    assets: list[Asset], budget: int, named: set[str] | None
) -> tuple[list[Asset], list[Asset]]:
    """The files downloaded at install, and those stored once used."""
    wanted = (a for a in assets if named is None or a.url in named)
    others = (a for a in assets if named is not None and a.url not in named)
    return list(_within_budget(wanted, budget)), list(_within_budget(others, budget))
