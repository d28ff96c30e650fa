"""Records a write that ran while the store was failing, once the store is back.

Otherwise a lost answer would double it.
"""

from __future__ import annotations

import json
import threading
import time
from contextlib import suppress
from typing import Any

from .shelf import Shelf
from .store import open_store

MAX_WAITING = 1000
TRY_EVERY = 1.0

_backlog: dict[str, tuple[Shelf, str]] = {}
_trying = threading.Lock()


def catch_up() -> None:
    """Raises if the store is still failing."""
    for key, (shelf, text) in list(_backlog.items()):
        open_store().put(shelf, key, text)
        _backlog.pop(key, None)


def _keep_trying() -> None:
    # One thread at a time. It looks again after letting go, so nothing is left behind.
    while _backlog and _trying.acquire(blocking=False):
        time.sleep(TRY_EVERY)
        with suppress(Exception):
            catch_up()
        _trying.release()


def record_later(shelf: Shelf, key: str, record: dict[str, Any]) -> None:
    if len(_backlog) < MAX_WAITING:
        _backlog[key] = shelf, json.dumps(record)
    threading.Thread(target=_keep_trying, daemon=True).start()
