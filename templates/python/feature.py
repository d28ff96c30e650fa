"""How an optional part joins in."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from .exchange import Exchange, Reply

Route = Callable[[Exchange], Reply]
# Work that may have to wait for a disk or a network.
Chore = Callable[[], None]


class Feature(NamedTuple):
    # By path under the base. They run with the session loaded, and it is not saved.
    routes: Mapping[str, Route]
    # Runs as the app starts.
    start: Chore
    # Tries what it depends on and reports any fault, for /pwa/health.
    check: Chore
    # Goes round the app, inside the stamps. Each adapter has its own kind.
    wrap: Callable[..., Any] | None = None
    # Says what must be done before an answer leaves.
    leaving: Callable[[Exchange], Chore | None] | None = None
