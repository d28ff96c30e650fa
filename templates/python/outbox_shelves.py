"""A full shelf drops its oldest.

So records are shelved by how hard they are to make, and a flood reaches only its own.
"""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator

from .shelf import Shelf, Store
from .viewer import ANONYMOUS, Asker

NAMES = ("records", "unverified", "anonymous", "marks")

_writes_by: Counter[str] = Counter()


def _limit() -> int:
    limit = os.environ.get("PWA_MAX_RECORDS", "")
    return (int(limit) if limit.isdecimal() else 0) or 100_000


def _shelf(name: str) -> Shelf:
    """The worker counts on the 30 days."""
    return Shelf(name, 30 * 86_400_000, _limit(), inherited=True)


def marks() -> Shelf:
    """For what costs a stranger nothing: a withdrawal, or being sent to sign in."""
    return _shelf("marks")


def _is_within_share(stamp: str) -> bool:
    """One account may take a tenth of the shelf that recognised people share."""
    if len(_writes_by) > _limit():
        _writes_by.clear()
    earlier = _writes_by[stamp]
    _writes_by[stamp] += 1
    return earlier < _limit() / 10


def shelf_for(asker: Asker, owner: str) -> Shelf:
    if asker.recognised and _is_within_share(asker.stamp):
        return _shelf("records")
    return _shelf("anonymous" if owner == ANONYMOUS else "unverified")


def find_records(store: Store, key: str, names: Iterable[str] = NAMES) -> Iterator[str]:
    """What each shelf that has the key holds."""
    found = (store.get(_shelf(name), key) for name in names)
    return (text for text in found if text is not None)


def reserve(store: Store, own: Shelf, key: str, text: str) -> str | None:
    """Writes `text` unless the key is taken on any shelf. Then gives what is there."""
    while not store.add(own, key, text):
        found = store.get(own, key)
        # A client that reconnects may send a command twice.
        if found == text:
            break
        if found is not None:
            return found
    # Looking only after writing means that of two rivals on different shelves, at
    # least one sees the other.
    others = find_records(store, key, (name for name in NAMES if name != own.name))
    rival = next((found for found in others if found != text), None)
    if rival is not None:
        store.remove(own, key)
    return rival
