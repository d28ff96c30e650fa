"""Keeps each browser's subscription under the person who made it."""

from __future__ import annotations

import json
import time
from contextlib import suppress
from typing import Any

from .revisions import long_digest
from .shelf import Shelf
from .store import open_store
from .viewer import ANONYMOUS

DAY = 86_400_000
MAX_PER_VIEWER = 20
MAX_ANONYMOUS = 25_000
SUBSCRIPTIONS = Shelf("subscriptions", 400 * DAY, 50_000)


def subscription_key(stamp: str, endpoint: str) -> str:
    """Either half of a key can be searched for."""
    return f"{stamp}-{long_digest(endpoint)}"


def find_subscriptions(part: str) -> list[str]:
    return open_store().find(SUBSCRIPTIONS, part)


def remove_subscription(key: str) -> None:
    open_store().remove(SUBSCRIPTIONS, key)


def get_subscription(key: str) -> dict[str, Any]:
    """Empty if there is none."""
    text = open_store().get(SUBSCRIPTIONS, key)
    with suppress(ValueError):
        stored = json.loads(text or "")
        if isinstance(stored, dict) and stored.get("v") == 1:
            return stored
    return {}


def remove_endpoint(endpoint: str) -> None:
    for key in find_subscriptions(long_digest(endpoint)):
        remove_subscription(key)


def _make_room(stamp: str) -> bool:
    """A person's least recently used browser gives way.

    Nobody else's does, so a flood cannot unsubscribe anyone.
    """
    everyone = find_subscriptions("")
    theirs = [key for key in everyone if key.startswith(f"{stamp}-")]
    if stamp == ANONYMOUS:
        return len(theirs) < MAX_ANONYMOUS and len(everyone) < SUBSCRIPTIONS.limit
    if len(theirs) < MAX_PER_VIEWER:
        return len(everyone) < SUBSCRIPTIONS.limit
    theirs.sort(key=lambda key: -get_subscription(key).get("at", 0))
    for key in theirs[MAX_PER_VIEWER - 1 :]:
        remove_subscription(key)
    return True


def save_subscription(stamp: str, subscription: dict[str, Any]) -> bool:
    """False if there is no room. It is taken from whoever had it before."""
    key = subscription_key(stamp, subscription["endpoint"])
    known, now = get_subscription(key), int(time.time() * 1000)
    # Every page load confirms it.
    if known and now - known["at"] < DAY and known == {**known, **subscription}:
        return True
    if not known:
        remove_endpoint(subscription["endpoint"])
        if not _make_room(stamp):
            return False
    text = json.dumps({"v": 1, **subscription, "at": now})
    open_store().put(SUBSCRIPTIONS, key, text)
    return True
