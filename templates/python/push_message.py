"""What a notification says, and how it travels."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from urllib.parse import urljoin

from .settings import BASE

# What fits in the 4096 bytes that every push service accepts, once encrypted.
MAX_PAYLOAD = 3993


class PushMessage(NamedTuple):
    """In a URL, "/inbox" is from the site's root, and "inbox" from the app's base."""

    title: str
    body: str | None = None
    # What a click opens. Default: the app's base.
    url: str | None = None
    # Default: the app's icon.
    icon: str | None = None
    badge: str | None = None
    # Replaces an earlier notification with the same tag.
    tag: str | None = None
    # Each has a "title", and may have a "url".
    actions: Sequence[Mapping[str, str]] | None = None
    # How many seconds the push service keeps it for a device that is offline.
    ttl: int = 86_400
    urgency: str = "normal"


def payload_for(message: PushMessage, origin: str, viewer: str | None) -> bytes:
    """Declarative Web Push: Safari shows it by itself, and elsewhere we do."""

    def absolute(path: str | None) -> str:
        return urljoin(origin + BASE, path or "")

    notification = {
        "title": message.title,
        "body": message.body,
        "navigate": absolute(message.url),
        "icon": absolute(message.icon or "pwa/icons/icon-192.png"),
        "badge": message.badge and absolute(message.badge),
        "tag": message.tag,
        "actions": [
            {
                "action": str(index),
                "title": action["title"],
                "navigate": absolute(action.get("url", message.url)),
            }
            for index, action in enumerate(message.actions or [])
        ],
    }
    data = {
        "web_push": 8030,
        "notification": {name: value for name, value in notification.items() if value},
        **({"viewer": viewer} if viewer else {}),
    }
    # `default` is for the lazy strings of translation libraries.
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"), default=str)
    payload = text.encode(errors="replace")
    if len(payload) > MAX_PAYLOAD:
        raise ValueError(
            f"The push message takes {len(payload)} bytes, and the limit is"
            f" {MAX_PAYLOAD}. Shorten its body."
        )
    return payload


def check_message(message: PushMessage, viewer: str | None) -> None:
    """Before anything is sent, and whether or not anyone is subscribed."""
    if not message.title:
        raise ValueError("A push message needs a title.")
    if not isinstance(message.ttl, int) or message.ttl < 0:
        raise ValueError("ttl must be a whole number of seconds.")
    if message.urgency not in ("very-low", "low", "normal", "high"):
        raise ValueError("urgency must be very-low, low, normal or high.")
    payload_for(message, "https://localhost", viewer)
