"""Says when a page used up a flash message, and keeps background requests from it.

Starlette has none of its own, so this goes by the names that apps and add-ons use.
"""

from __future__ import annotations

import base64
import json
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from copy import copy
from typing import Any

FLASH_KEYS = frozenset(
    ("_messages", "_flash", "_flashes", "flash", "flashes")
    + ("_flash_messages", "flash_message", "flash_messages")
)

# By key in the session.
Flashes = dict[str, Any]


def waiting_in(session: Mapping[str, Any]) -> Flashes:
    keys = FLASH_KEYS.intersection(session)
    return {key: copy(session[key]) for key in keys if session[key]}


def used_any(waited: Flashes, session: Mapping[str, Any]) -> bool:
    def is_gone(before: Any, now: Any) -> bool:
        if isinstance(before, list) and isinstance(now, list):
            return any(message not in now for message in before)
        return bool(before != now)

    return any(is_gone(before, session.get(key)) for key, before in waited.items())


def put_in_place(flashes: Flashes, session: MutableMapping[str, Any]) -> None:
    """Afterwards the session has these messages and no others."""
    for key in waiting_in(session):
        del session[key]
    if flashes:
        session.update(flashes)


def _contents(cookie: str) -> object:
    with suppress(ValueError):
        return json.loads(base64.b64decode(cookie.partition(".")[0].strip('"')))
    return cookie


def is_same_session(sent: str, set_again: str) -> bool:
    """SessionMiddleware signs its cookie afresh, though nothing in it has changed."""
    return _contents(sent) == _contents(set_again)
