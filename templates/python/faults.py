"""Warnings, and the faults that /pwa/health reports by name alone."""

from __future__ import annotations

import logging
from functools import lru_cache
from typing import Literal

Fault = Literal["files", "store", "store-temporary", "viewer", "key", "internal"]

_faults: set[Fault] = set()


def _warn(message: str) -> None:
    logging.getLogger("pwa").warning("pwa: %s", message)


@lru_cache(maxsize=256)
def warn_once(message: str) -> None:
    _warn(message)


def report_fault(fault: Fault, message: str = "") -> None:
    """Logs the first message of each fault, and again only after `clear_fault`."""
    is_new = fault not in _faults
    _faults.add(fault)
    if message and is_new:
        _warn(message)


def clear_fault(fault: Fault) -> None:
    _faults.discard(fault)


def current_faults() -> list[Fault]:
    return sorted(_faults)


def report_internal(error: Exception) -> None:
    report_fault(
        "internal",
        "one of our steps failed, so the request went on without it. Run"
        f' "pwa-scaffold generate" and deploy again: {error!r}',
    )
