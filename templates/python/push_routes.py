"""The routes under pwa/push/. They check the origin, in place of a CSRF token."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from flask import Flask, Request, Response, request

from .faults import warn_once
from .feature import Feature, WsgiApp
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


def _text(value: object, shape: str) -> str:
    fits = isinstance(value, str) and re.fullmatch(shape, value, re.ASCII)
    return str(value) if fits else ""


def _reply(status: int, **body: object) -> Response:
    return Response(json.dumps(body), status, mimetype="application/json")


def _with_cookie(response: Response, key: str, secure: bool = False) -> Response:
    age = 400 * 86_400 if key else 0
    response.set_cookie(
        COOKIE, key, age, path=BASE, secure=secure, httponly=True, samesite="Strict"
    )
    return response


def _is_same_origin() -> bool:
    headers = request.headers
    if "Sec-Fetch-Site" in headers:
        return headers["Sec-Fetch-Site"] == "same-origin"
    host = headers.get("Origin", "").partition("://")[2]
    return bool(host) and host in (headers.get("Host"), headers.get("X-Forwarded-Host"))


def _receive(handle: Callable[[dict[str, Any]], Response]) -> Response:
    if request.method != "POST":
        response = _reply(405, error="Use POST")
        response.headers["Allow"] = "POST"
        return response
    body = request.stream.read(MAX_BODY + 1)
    if not _is_same_origin():
        return _reply(403, error="Only the app's own pages may ask")
    if request.mimetype != "application/json":
        return _reply(415, error="Send JSON")
    if len(body) > MAX_BODY:
        return _reply(413, error="Too large")
    try:
        posted = json.loads(body)
    except (ValueError, RecursionError):
        posted = None
    if not isinstance(posted, dict) or not isinstance(posted.get("endpoint"), str):
        return _reply(400, error="Not a subscription")
    return handle(posted)


def _unsubscribe(posted: dict[str, Any]) -> Response:
    remove_endpoint(posted["endpoint"])
    return _with_cookie(_reply(200, subscribed=False), "")


def _subscribe(posted: dict[str, Any]) -> Response:
    endpoint = posted["endpoint"]
    given = posted["keys"] if isinstance(posted.get("keys"), dict) else {}
    keys = {
        "p256dh": _text(given.get("p256dh"), r"B[\w-]{86}=?"),
        "auth": _text(given.get("auth"), r"[\w-]{22}=*"),
    }
    origin = _text(posted.get("origin"), r"https?://[\w.:\[\]-]{1,260}")
    if not all(keys.values()) or not origin:
        return _reply(400, error="Not a subscription")
    if not is_push_endpoint(endpoint, SETTINGS["push"]["hosts"]):
        error = "Not a known push service. Others can be added to push.hosts."
        return _reply(400, error=error)
    viewer = viewer_stamp(request)
    reply = partial(_reply, 200, viewer=viewer, publicKey=vapid_keys()[0])
    if viewer == PRIVATE:
        return _reply(403, error="viewer() in the hooks file cannot tell who this is")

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


def _guarded(route: Callable[[], Response]) -> Response:
    try:
        return route()
    except Exception as error:  # noqa: BLE001 - each store has errors of its own
        warn_once(str(error))
        return _reply(503, error="Push is unavailable. The server's log says why.")


def _end_if_signed_out(current: Request) -> None:
    key = _text(current.cookies.get(COOKIE), r"[\da-f]{16,32}-[\da-f]{32}")
    try:
        if key and viewer_stamp(current) not in (key.partition("-")[0], PRIVATE):
            remove_subscription(key)
    except Exception as error:  # noqa: BLE001 - each store has errors of its own
        warn_once(f"a subscription could not be ended at sign-out: {error!r}")


def _wrap(_app: Flask, inner: WsgiApp) -> WsgiApp:
    prepare_store()
    try:
        vapid_keys()
    except (RuntimeError, OSError) as error:
        warn_once(str(error))

    def watch(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        def leaving(*args: Any) -> Any:
            current = environ.get("werkzeug.request")
            if current is not None:
                _end_if_signed_out(current)
            return start_response(*args)

        subscribed = COOKIE in environ.get("HTTP_COOKIE", "")
        return inner(environ, leaving if subscribed else start_response)

    return watch


ROUTES: dict[str, Callable[[], Response]] = {
    "pwa/push/key": lambda: _reply(200, publicKey=vapid_keys()[0]),
    "pwa/push/subscribe": partial(_receive, _subscribe),
    "pwa/push/unsubscribe": partial(_receive, _unsubscribe),
}
PUSH_ROUTES = Feature(
    routes={path: partial(_guarded, route) for path, route in ROUTES.items()},
    wrap=_wrap,
    check=check_store,
)
