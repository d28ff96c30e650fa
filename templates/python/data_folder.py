"""Where the embedded store and the keys are kept."""

from __future__ import annotations

import os
import stat
import tempfile
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from .faults import warn_once
from .revisions import digest
from .settings import PROJECT_ROOT


def data_folder() -> Path:
    """Its name never changes, which is how a request for it is known and refused."""
    return PROJECT_ROOT / os.environ.get("PWA_DATA_HOME", "") / ".pwa-data"


def _user() -> int | None:
    return os.getuid() if hasattr(os, "getuid") else None


def _can_write(folder: Path) -> bool:
    nearest = next((p for p in (folder, *folder.parents) if os.path.lexists(p)), folder)
    return os.path.isdir(nearest) and os.access(nearest, os.W_OK | os.X_OK)


def _spare_folder(make: bool) -> Path | None:
    """Only if it is ours alone: anyone can put a folder or a link there."""
    name = f"pwa-data-{_user()}-{digest(os.fsencode(data_folder()))}"
    with suppress(OSError):
        folder = Path(tempfile.gettempdir()) / name
        if make:
            folder.mkdir(mode=0o700, exist_ok=True)
        stats = folder.lstat()
        private = stats.st_uid == _user() and stats.st_mode & 0o077 == 0
        if stat.S_ISDIR(stats.st_mode) and (private or _user() is None):
            return folder
    return None


@lru_cache(maxsize=8)
def _choose(folder: Path, _for_user: int | None) -> Path | None:
    if _can_write(folder):
        return folder
    spare = _spare_folder(make=True)
    warn_once(
        f"{folder} cannot be written, so what would be kept there goes to"
        f" {spare or 'memory'} and may not last. Set PWA_DATA_HOME to a writable"
        " folder, or return a Redis client from store() in hooks.py."
    )
    return spare


def writable_folder() -> Path | None:
    """The data folder or else a temporary one.

    Chosen once, since moving during an outage would forget the records; but a server
    may load a .env file, or give up root, after it has started.
    """
    return _choose(data_folder(), _user())


def earlier_folder() -> Path | None:
    """Where an earlier run may have written, if not where this one does."""
    if writable_folder() != data_folder():
        return data_folder()
    return _spare_folder(make=False)


def make_data_folder(folder: Path) -> Path:
    ignore = folder / ".gitignore"
    # A full disk leaves it empty.
    if not ignore.exists() or ignore.stat().st_size == 0:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # A mounted volume may be writable and yet someone else's.
        if folder.stat().st_uid == _user():
            folder.chmod(0o700)
        ignore.write_text("*\n", encoding="utf-8")
    return folder
