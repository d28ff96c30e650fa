"""The store for several hosts, through the app's own client."""

from __future__ import annotations

import os
from typing import Any

from .settings import RUNTIME_DIR
from .shelf import Shelf


def _text(reply: bytes | str) -> str:
    return reply.decode() if isinstance(reply, bytes) else reply


class RedisStore:
    def __init__(self, client: Any) -> None:
        self._client = client
        self._script = (RUNTIME_DIR / "store.lua").read_text(encoding="utf-8")

    def _run(self, action: str, shelf: Shelf, key: str, value: str = "") -> Any:
        name = f"{os.environ.get('PWA_REDIS_PREFIX', 'pwa')}:{{{shelf.name}}}"
        words = (name, f"{name}:times", action, key, value, shelf.lifetime, shelf.limit)
        return self._client.eval(self._script, 2, *words)

    def _write(self, action: str, shelf: Shelf, key: str, value: str) -> bool:
        changed = int(self._run(action, shelf, key, value))
        if changed > 1:
            shelf.warn_full()
        return changed > 0

    def get(self, shelf: Shelf, key: str) -> str | None:
        value = self._run("get", shelf, key)
        return _text(value) if value else None

    def add(self, shelf: Shelf, key: str, value: str) -> bool:
        return self._write("add", shelf, key, value)

    def put(self, shelf: Shelf, key: str, value: str) -> None:
        self._write("put", shelf, key, value)

    def remove(self, shelf: Shelf, key: str) -> None:
        self._run("remove", shelf, key)

    def find(self, shelf: Shelf, part: str) -> list[str]:
        return [_text(key) for key in self._run("find", shelf, part)]
