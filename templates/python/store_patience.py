"""A store that is away tends to say nothing rather than fail."""

from __future__ import annotations

import contextvars
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from .shelf import Shelf, Store

PATIENCE = 3
Result = TypeVar("Result")

_threads = threading.Semaphore(64)


def in_time(work: Callable[[], Result]) -> Result:
    """Runs `work` in a thread that can be left behind."""
    reply: Future[Result] = Future()
    context = contextvars.copy_context()

    def run() -> None:
        try:
            reply.set_result(context.run(work))
        except Exception as error:  # noqa: BLE001 - raised again by result()
            reply.set_exception(error)
        finally:
            _threads.release()

    if _threads.acquire(timeout=PATIENCE):
        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        thread.join(PATIENCE)
    if not reply.done():
        raise TimeoutError("it did not answer in time")
    return reply.result()


class Impatient:
    """The same store, except that it fails rather than hangs."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def get(self, shelf: Shelf, key: str) -> str | None:
        return in_time(lambda: self._store.get(shelf, key))

    def add(self, shelf: Shelf, key: str, value: str) -> bool:
        return in_time(lambda: self._store.add(shelf, key, value))

    def put(self, shelf: Shelf, key: str, value: str) -> None:
        in_time(lambda: self._store.put(shelf, key, value))

    def remove(self, shelf: Shelf, key: str) -> None:
        in_time(lambda: self._store.remove(shelf, key))

    def find(self, shelf: Shelf, part: str) -> list[str]:
        return in_time(lambda: self._store.find(shelf, part))
