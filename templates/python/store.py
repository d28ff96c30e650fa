"""The store that the hooks file chose."""

from __future__ import annotations

from functools import lru_cache

from . import hooks
from .data_folder import data_folder, writable_folder
from .faults import clear_fault, report_fault
from .shelf import Shelf, Store
from .stamp_key import STAMP_KEY
from .store_memory import MemoryStore
from .store_patience import Impatient, in_time
from .store_redis import RedisStore
from .store_sqlite import SqliteStore, read_inherited

KEYS = Shelf("keys", 3650 * 86_400_000, 10)
PROBES = Shelf("probes", 86_400_000, 1000)
MEMORY = MemoryStore()


class DefaultStore:
    def __init__(self) -> None:
        folder = writable_folder()
        if folder != data_folder():
            # The folder's own warning has said why.
            report_fault("store-temporary")
        self._own: Store = SqliteStore(folder) if folder else MEMORY

    def get(self, shelf: Shelf, key: str) -> str | None:
        found = self._own.get(shelf, key)
        return read_inherited(shelf, key) if found is None else found

    def add(self, shelf: Shelf, key: str, value: str) -> bool:
        return read_inherited(shelf, key) is None and self._own.add(shelf, key, value)

    def put(self, shelf: Shelf, key: str, value: str) -> None:
        self._own.put(shelf, key, value)

    def remove(self, shelf: Shelf, key: str) -> None:
        self._own.remove(shelf, key)

    def find(self, shelf: Shelf, part: str) -> list[str]:
        return self._own.find(shelf, part)


@lru_cache(maxsize=1)
def choose_store() -> Store:
    """The hooks file is asked at first use, and again only if that failed."""
    chosen = hooks.store()
    if chosen is None:
        return DefaultStore()
    if hasattr(chosen, "execute_command"):
        return Impatient(RedisStore(chosen))
    if isinstance(chosen, Store):
        return Impatient(chosen)
    raise TypeError("store() in hooks.py must return None, a Redis client or a Store")


@lru_cache(maxsize=1)
def open_store() -> Store:
    """For a request, which must not wait long."""
    return in_time(choose_store)


def report_store_failure(error: Exception) -> None:
    report_fault(
        "store",
        "the store is failing, so new writes run unrecorded and offline ones must"
        f" wait. Check its disk or server, and store() in hooks.py: {error!r}",
    )


def check_store() -> None:
    try:
        open_store().put(PROBES, "health", "ok")
        clear_fault("store")
    except Exception as error:  # noqa: BLE001 - each store has errors of its own
        report_store_failure(error)


def _keep_key(fresh: str) -> str | None:
    store = open_store()
    if isinstance(store, DefaultStore):
        return None
    store.add(KEYS, "stamp", fresh)
    return store.get(KEYS, "stamp") or ""


def prepare_store() -> None:
    """As the app starts: warns of a folder that cannot be written."""
    writable_folder()
    # Hosts that share a store must stamp alike.
    STAMP_KEY.keeper = _keep_key
