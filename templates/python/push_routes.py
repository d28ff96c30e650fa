"""The routes under pwa/push/. They check the origin, in place of a CSRF token."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from .exchange import Exchange, Reply, json_reply
from .faults import warn_once
from .feature import Chore, Feature, Route
from .push_endpoint import is_push_endpoint
from .push_keys import vapid_keys
from .push_subscriptions import (
    remove_endpoint,
    remove_subscription,
    save_subscription,
    subscription_key,
)
from .settings import BASE, SETTINGS
from .store import check_store, prepare_store
from .viewer import ANONYMOUS, PRIVATE, viewer_stamp

MAX_BODY = 4096
# Holds the key of this browser's subscription, so that a sign-out can end it with no
# help from a script.
COOKIE = "pwa-push"
SUBSCRIBED = re.compile(rf"(?:^|;) *{COOKIE}=(([0-9a-f]{{16,32}})-[0-9a-f]{{32}})\b")


def _text(value: object, shape: str) -> str:
    fits = isinstance(value, str) and re.fullmatch(shape, value, re.ASCII)
    return str(value) if fits else ""


def _with_cookie(reply: Reply, key: str, secure: bool = False) -> Reply:
    age, path = 400 * 86_400 if key else 0, BASE.replace(";", "%3B")
    flags = f"{'Secure; ' if secure else ''}HttpOnly; Path={path}; SameSite=Strict"
    return reply.with_headers({"Set-Cookie": f"{COOKIE}={key}; Max-Age={age}; {flags}"})


def _is_same_origin(environ: Mapping[str, Any]) -> bool:
    if "HTTP_SEC_FETCH_SITE" in environ:
        return bool(environ["HTTP_SEC_FETCH_SITE"] == "same-origin")
    host = environ.get("HTTP_ORIGIN", "").partition("://")[2]
    own = environ.get("HTTP_HOST"), environ.get("HTTP_X_FORWARDED_HOST")
    return bool(host) and host in own


def _receive(
    handle: Callable[[Exchange, dict[str, Any]], Reply], exchange: Exchange
) -> Reply:
    environ = exchange.environ
    if environ["REQUEST_METHOD"] != "POST":
        return json_reply(405, error="Use POST").with_headers({"Allow": "POST"})
    body = exchange.read(MAX_BODY + 1)
    if not _is_same_origin(environ):
        return json_reply(403, error="Only the app's own pages may ask")
    content_type = environ.get("CONTENT_TYPE", "").partition(";")[0]
    if content_type.strip().lower() != "application/json":
        return json_reply(415, error="Send JSON")
    if len(body) > MAX_BODY:
        return json_reply(413, error="Too large")
    try:
        posted = json.loads(body)
    except (ValueError, RecursionError):
        posted = None
    if not isinstance(posted, dict) or not isinstance(posted.get("endpoint"), str):
        return json_reply(400, error="Not a subscription")
    return handle(exchange, posted)


def _unsubscribe(_exchange: Exchange, posted: dict[str, Any]) -> Reply:
    remove_endpoint(posted["endpoint"])
    return _with_cookie(json_reply(200, subscribed=False), "")


def _subscribe(exchange: Exchange, posted: dict[str, Any]) -> Reply:
    endpoint = posted["endpoint"]
    given = posted["keys"] if isinstance(posted.get("keys"), dict) else {}
    keys = {
        "p256dh": _text(given.get("p256dh"), r"B[\w-]{86}=?"),
        "auth": _text(given.get("auth"), r"[\w-]{22}=*"),
    }
    origin = _text(posted.get("origin"), r"https?://[\w.:\[\]-]{1,260}")
    if not all(keys.values()) or not origin:
        return json_reply(400, error="Not a subscription")
    if not is_push_endpoint(endpoint, SETTINGS["push"]["hosts"]):
        error = "Not a known push service. Others can be added to push.hosts."
        return json_reply(400, error=error)
    viewer = viewer_stamp(exchange.environ, exchange.asker())
    reply = partial(json_reply, 200, viewer=viewer, publicKey=vapid_keys()[0])
    if viewer == PRIVATE:
        return json_reply(
            403, error="viewer() in the hooks file cannot tell who this is"
        )

    # A page load says whose it is, so that it does not pass to whoever signs in next.
    owner = _text(posted.get("owner"), r"[\da-f]{16,32}")
    if owner and owner != viewer:
        remove_subscription(subscription_key(owner, endpoint))
        return _with_cookie(reply(subscribed=False), "")
    subscription = {"endpoint": endpoint, "keys": keys, "origin": origin}
    if not save_subscription(viewer, subscription):
        raise RuntimeError(
            "push has reached its limit of subscriptions, so new ones are refused."
        )
    key = "" if viewer == ANONYMOUS else subscription_key(viewer, endpoint)
    return _with_cookie(reply(subscribed=True), key, origin.startswith("https"))


def _guarded(route: Route, exchange: Exchange) -> Reply:
    try:
        return route(exchange)
    except Exception as error:  # noqa: BLE001 - each store has errors of its own
        warn_once(str(error))
        return json_reply(503, error="Push is unavailable. The server's log says why.")


def _end(key: str) -> None:
    try:
        remove_subscription(key)
    except Exception as error:  # noqa: BLE001 - each store has errors of its own
        warn_once(f"a subscription could not be ended at sign-out: {error!r}")


def _end_if_signed_out(exchange: Exchange) -> Chore | None:
    cookies = exchange.environ.get("HTTP_COOKIE", "")
    found = COOKIE in cookies and SUBSCRIBED.search(cookies)
    if not found:
        return None
    key, owner = found.groups()
    stamp = viewer_stamp(exchange.environ, exchange.asker())
    return None if stamp in (owner, PRIVATE) else partial(_end, key)


def _start() -> None:
    prepare_store()
    try:
        vapid_keys()
    except (RuntimeError, OSError) as error:
        warn_once(str(error))


ROUTES: dict[str, Route] = {
    "pwa/push/key": lambda _exchange: json_reply(200, publicKey=vapid_keys()[0]),
    "pwa/push/subscribe": partial(_receive, _subscribe),
    "pwa/push/unsubscribe": partial(_receive, _unsubscribe),
}
PUSH_ROUTES = Feature(
    routes={path: partial(_guarded, route) for path, route in ROUTES.items()},
    start=_start,
    check=check_store,
    leaving=_end_if_signed_out,
)
