"""The last resort, where no folder can be written: for one process, until it ends."""

from __future__ import annotations

import threading
from collections import defaultdict

from .shelf import Shelf


class MemoryStore:
    def __init__(self) -> None:
        self._shelves: dict[str, dict[str, str]] = defaultdict(dict)
        self._lock = threading.RLock()

    def get(self, shelf: Shelf, key: str) -> str | None:
        return self._shelves[shelf.name].get(key)

    def add(self, shelf: Shelf, key: str, value: str) -> bool:
        with self._lock:
            is_new = key not in self._shelves[shelf.name]
            if is_new:
                self.put(shelf, key, value)
        return is_new

    def put(self, shelf: Shelf, key: str, value: str) -> None:
        with self._lock:
            items = self._shelves[shelf.name]
            items[key] = value
            if len(items) > shelf.limit:
                del items[next(iter(items))]

    def remove(self, shelf: Shelf, key: str) -> None:
        with self._lock:
            self._shelves[shelf.name].pop(key, None)

    def find(self, shelf: Shelf, part: str) -> list[str]:
        with self._lock:
            return [key for key in self._shelves[shelf.name] if part in key]
