"""What a store must do."""

from __future__ import annotations

from typing import NamedTuple, Protocol, runtime_checkable

from .faults import warn_once


class Shelf(NamedTuple):
    """One kind of item."""

    name: str
    # Milliseconds from an item's last write until it may be dropped.
    lifetime: int
    # Past this many items, the oldest are dropped.
    limit: int
    # For the default store: whether items in a folder that it used before still count.
    inherited: bool = False

    def warn_full(self) -> None:
        warn_once(
            f'the store holds over {self.limit} items on its "{self.name}" shelf,'
            " so the oldest are dropped early."
        )


@runtime_checkable
class Store(Protocol):
    """Text by key. Keys hold only letters, digits and hyphens."""

    def get(self, shelf: Shelf, key: str) -> str | None: ...

    def add(self, shelf: Shelf, key: str, value: str) -> bool:
        """Writes only if the key is new, atomically across processes. Says if so."""

    def put(self, shelf: Shelf, key: str, value: str) -> None: ...

    def remove(self, shelf: Shelf, key: str) -> None: ...

    def find(self, shelf: Shelf, part: str) -> list[str]:
        """The keys that contain `part`."""
