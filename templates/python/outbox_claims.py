"""Reserves a key for one request, and shows that the request is still alive."""

from __future__ import annotations

import json
import os
import socket
import threading
import time
import uuid
from contextlib import suppress
from typing import Any

from .outbox_shelves import marks, reserve
from .shelf import Shelf, Store

BEAT_EVERY = 3
# How long a holder may be silent, in milliseconds. A process that is known to exist
# gets longer: its other threads may be blocked.
SILENCE = 15_000
BUSY_SILENCE = 300_000
BEATS = Shelf("beats", BUSY_SILENCE, 100_000)

# Containers can share a host name, yet not see each other's processes.
MACHINE = socket.gethostname()
with suppress(OSError):
    MACHINE += os.readlink("/proc/self/ns/pid")


def parse_record(text: str) -> dict[str, Any]:
    """One that is damaged, or from a later version, still shows the key was used."""
    with suppress(ValueError):
        record = json.loads(text)
        if isinstance(record, dict) and record.get("v") == 1:
            return record
    return {"v": 1, "state": "lost"}


def _now() -> int:
    return int(time.time() * 1000)


def _process_exists(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True


def is_alive(store: Store, holder: dict[str, Any]) -> bool:
    # On Windows, signal 0 is Ctrl+C rather than a question.
    local = holder["machine"] == MACHINE and os.name == "posix"
    if local and not _process_exists(holder["pid"]):
        return False
    last_sign = int(store.get(BEATS, holder["token"]) or holder["since"])
    return _now() - last_sign < (BUSY_SILENCE if local else SILENCE)


class Claim:
    def __init__(
        self, store: Store, shelf: Shelf, key: str, owner: str, target: str
    ) -> None:
        self._shelf = shelf
        self._store, self._key, self._token = store, key, str(uuid.uuid4())
        self._about = {"v": 1, "owner": owner, "target": target}
        holder = {
            "token": self._token,
            "machine": MACHINE,
            "pid": os.getpid(),
            "since": _now(),
        }
        record = {**self._about, "state": "running", "holder": holder}
        self._reservation = json.dumps(record)
        self._settled = threading.Event()

    def take(self) -> str | None:
        """Reserves the key. Gives what is there instead, if it is taken."""
        found = reserve(self._store, self._shelf, self._key, self._reservation)
        if found is None:
            threading.Thread(target=self._beat, daemon=True).start()
        return found

    def settle(self, result: dict[str, Any] | None, as_mark: bool = False) -> None:
        """Replaces the reservation or, given None, removes it.

        `as_mark` moves it to the shelf for what anyone can cause.
        """
        self._settled.set()
        try:
            self._write(result, as_mark)
        except Exception:
            self.settle_later(result)
            raise

    def settle_later(self, result: dict[str, Any] | None) -> None:
        threading.Thread(target=self._keep_trying, args=[result], daemon=True).start()

    def _beat(self) -> None:
        while not self._settled.wait(BEAT_EVERY):
            with suppress(Exception):
                self._store.put(BEATS, self._token, str(_now()))

    def _write(self, result: dict[str, Any] | None, as_mark: bool = False) -> None:
        if result is not None:
            text = json.dumps({**self._about, **result})
            self._store.put(marks() if as_mark else self._shelf, self._key, text)
        if result is None or as_mark:
            self._store.remove(self._shelf, self._key)

    def _keep_trying(self, result: dict[str, Any] | None) -> None:
        deadline = _now() + BUSY_SILENCE
        while _now() < deadline:
            time.sleep(BEAT_EVERY)
            with suppress(Exception):
                # An attempt that seemed to fail may have worked, and the key be
                # another request's by now.
                found = self._store.get(self._shelf, self._key)
                if found == self._reservation:
                    self._write(result)
                # With nothing there, the reservation may still be on its way.
                if found is not None:
                    return
