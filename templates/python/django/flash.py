"""Says when a page used up a message, and keeps background requests from them."""

from __future__ import annotations

from functools import cache
from typing import Any

from django.contrib.messages.storage.base import BaseStorage
from django.http import HttpRequest


def keep_from_page_cache(request: Any) -> None:
    request._cache_update_cache = False


class _NoMessages(BaseStorage):
    """Shows none and saves none, so those in the real storage go on waiting."""

    def __init__(self, request: HttpRequest, real: Any) -> None:
        super().__init__(request)
        self.real = real

    def _get(self, *args: Any, **kwargs: Any) -> tuple[list[Any], bool]:
        # Looking makes the page vary by cookie just as it otherwise would.
        if len(self.real):
            keep_from_page_cache(self.request)
        return [], True

    def _store(self, *args: Any, **kwargs: Any) -> list[Any]:
        return []


def _swap_storage(request: Any, name: str, value: object) -> None:
    if name == "_messages":
        value = _NoMessages(request, value)
    object.__setattr__(request, name, value)


@cache
def _without_messages(kind: type) -> type:
    return type(kind.__name__, (kind,), {"__setattr__": _swap_storage})


def hide_messages(request: Any) -> None:
    """MessageMiddleware has yet to give the request its storage, so we lie in wait.

    A `process_view` would be too late for a 404 page, or for other middleware.
    """
    if hasattr(request, "_messages"):
        request._messages = _NoMessages(request, request._messages)
    else:
        request.__class__ = _without_messages(request.__class__)


def holds_messages(request: HttpRequest) -> bool:
    storage = getattr(request, "_messages", None)
    return isinstance(storage, _NoMessages) and len(storage.real) > 0


def used_messages(request: HttpRequest) -> bool:
    storage: Any = getattr(request, "_messages", None)
    # Once it has been read, its length costs no query.
    return getattr(storage, "used", False) and len(storage) > 0
