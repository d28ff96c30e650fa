"""The secret that keeps a guessed viewer's stamp from being searched.

Every process must arrive at the same one.
"""

from __future__ import annotations

import os
import secrets
import tempfile
from collections.abc import Callable
from contextlib import suppress

from .data_folder import data_folder, make_data_folder, writable_folder
from .faults import clear_fault, report_fault

MIN_LENGTH = 16
KEY_FILE = "stamp.key"


def _from_folder(fresh: str) -> str:
    folder = data_folder()
    if not os.path.exists(folder / KEY_FILE):
        writable = writable_folder()
        if writable is None:
            raise OSError("no folder can be written")
        folder = make_data_folder(writable)
        # Linked into place when whole, so that the first of several processes wins.
        with tempfile.NamedTemporaryFile(dir=folder) as draft:
            draft.write(fresh.encode())
            draft.flush()
            with suppress(FileExistsError):
                os.link(draft.name, folder / KEY_FILE)
    return (folder / KEY_FILE).read_text(encoding="ascii")


class StampKey:
    def __init__(self) -> None:
        # The framework's own secret.
        self.app_secret: Callable[[], str | bytes | None] = lambda: None
        # Keeps a fresh key unless there is one, and gives the one that is kept; or
        # None, if the store is for one host.
        self.keeper: Callable[[str], str | None] = lambda _fresh: None
        self._key: bytes | None = None

    @property
    def is_at_hand(self) -> bool:
        """Whether `get` will need neither disk nor store."""
        return self._key is not None

    def _find(self) -> str | bytes:
        own = self.app_secret()
        given = os.environ.get("PWA_SECRET")
        if given:
            return given
        if isinstance(own, (str, bytes)) and len(own) >= MIN_LENGTH:
            return own
        fresh = secrets.token_hex(32)
        kept = self.keeper(fresh)
        key = _from_folder(fresh) if kept is None else kept
        if len(key) < MIN_LENGTH:
            raise ValueError("the kept key is damaged")
        return key

    def get(self) -> bytes | None:
        """None if there is nowhere to keep one."""
        if self._key is None:
            try:
                self._key = os.fsencode(self._find())
                clear_fault("key")
            except Exception as error:  # noqa: BLE001 - each store has its own errors
                report_fault(
                    "key",
                    "there is no key to stamp guessed viewers with, so their pages are"
                    " not saved and their offline writes wait. Set PWA_SECRET:"
                    f" {error!r}",
                )
        return self._key


STAMP_KEY = StampKey()
