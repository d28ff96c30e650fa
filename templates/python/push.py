"""Sends push messages: `send_push(viewer, title=..., body=..., url=...)`."""

from __future__ import annotations

import re
import time
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from typing import Any, NamedTuple

from .push_endpoint import is_push_endpoint
from .push_keys import vapid_keys
from .push_message import PushMessage, check_message, payload_for
from .push_routes import PUSH_ROUTES
from .push_subscriptions import (
    find_subscriptions,
    get_subscription,
    remove_subscription,
)
from .settings import SETTINGS
from .store import choose_store
from .viewer import stamp_of

AT_ONCE = 10
TIMEOUT = 10
FEATURE = PUSH_ROUTES


class PushResult(NamedTuple):
    endpoint: str
    # "sent"; "gone" if the browser has ended the subscription, which is then deleted;
    # or "failed", and it is kept.
    status: str
    # The push service's HTTP status, if it answered.
    code: int | None = None
    error: str | None = None


def _subject_for(origin: str) -> str:
    default = (
        origin if re.match(r"https://[^:]+\.", origin) else "mailto:push@localhost"
    )
    return str(SETTINGS["push"].get("subject", default))


class _Sender:
    def __init__(self, message: PushMessage, viewer: str | None) -> None:
        self._message, self._viewer = message, viewer
        # Loaded here, so that the app starts without it.
        try:
            self._library = import_module("pywebpush")
        except ImportError as error:
            raise RuntimeError(
                "Sending a push message needs pywebpush: pip install pywebpush"
            ) from error
        self._vapid = import_module("py_vapid").Vapid.from_raw(vapid_keys()[1].encode())
        # Its own check refuses a subject that has a path or a port.
        self._vapid.conf["no-strict"] = True

    def _post(self, to: dict[str, Any]) -> Any:
        if not is_push_endpoint(to["endpoint"], SETTINGS["push"]["hosts"]):
            raise ValueError("Its host is no longer allowed")
        service = "/".join(to["endpoint"].split("/")[:3])
        claims = {
            "aud": service,
            "sub": _subject_for(to["origin"]),
            # Its default is the very most allowed, which a fast clock would exceed.
            "exp": int(time.time()) + 43_200,
        }
        headers = {**self._vapid.sign(claims), "Urgency": self._message.urgency}
        payload = payload_for(self._message, to["origin"], self._viewer)
        with import_module("requests").Session() as session:
            # A redirect could lead to any address.
            session.max_redirects = 0
            pusher = self._library.WebPusher(to, requests_session=session)
            return pusher.send(payload, headers, ttl=self._message.ttl, timeout=TIMEOUT)

    def send(self, key: str) -> PushResult | None:
        # Read at the last moment: its owner may sign out during a long run.
        to = get_subscription(key)
        if not to:
            return None
        try:
            response = self._post(to)
            code = response.status_code
            if code in (404, 410):
                remove_subscription(key)
                return PushResult(to["endpoint"], "gone", code)
        except Exception as error:  # noqa: BLE001 - the others must still get theirs
            # requests quotes the endpoint's path, which is that browser's secret.
            reason = str(error).replace(to["endpoint"].split("/", 3)[3] or "\0", "")
            return PushResult(to["endpoint"], "failed", error=reason)
        if code < 300:
            return PushResult(to["endpoint"], "sent", code)
        reason = f"{code} {response.text.strip()[:200]}".strip()
        return PushResult(to["endpoint"], "failed", code, reason)


def _send_to_each(message: PushMessage, viewer: str | None) -> list[PushResult]:
    check_message(message, viewer)
    sender = _Sender(message, viewer)
    # In a script, store() may have a whole app to import, so it is not hurried.
    choose_store()
    keys = find_subscriptions(f"{viewer}-" if viewer else "")
    with ThreadPoolExecutor(AT_ONCE) as pool:
        return [result for result in pool.map(sender.send, keys) if result]


def send_push(viewer: object, title: str, **options: Any) -> list[PushResult]:
    """To each browser where this person is signed in and subscribed.

    `viewer` is as viewer() in hooks.py gives it. `options` are PushMessage's fields.
    """
    if viewer is None or viewer is False or viewer == "":
        raise ValueError(
            "send_push needs a person's id. To reach everyone, use send_push_to_all."
        )
    return _send_to_each(PushMessage(title, **options), stamp_of(str(viewer)))


def send_push_to_all(title: str, **options: Any) -> list[PushResult]:
    """To every subscription, signed in or not."""
    return _send_to_each(PushMessage(title, **options), None)
