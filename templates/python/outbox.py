"""Runs each write once, however often its Idempotency-Key arrives."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

from flask import Flask, Response, request

from .credentials import credentials_in
from .faults import clear_fault, report_internal
from .feature import Feature, WsgiApp, in_context, path_under_base
from .outbox_answers import conflict, mismatch, refuse, repeat, unavailable
from .outbox_backlog import catch_up, record_later
from .outbox_body import CHUNK, WatchedBody
from .outbox_capture import Capture
from .outbox_claims import Claim, is_alive, parse_record
from .outbox_fingerprint import fingerprint_of, is_another_body
from .outbox_sender import SEEMED_ANONYMOUS, guard_views, refuse_others
from .outbox_shelves import find_records, marks, reserve, shelf_for
from .revisions import long_digest
from .settings import BASE, NO_SETTINGS, SETTINGS
from .store import check_store, open_store, prepare_store, report_store_failure
from .viewer import ANONYMOUS, PRIVATE, Asker, viewer_stamp, who_asks

ROUTES = re.compile(SETTINGS.get("outbox", {}).get("routes", "(?!)"))
MAX_KEY_LENGTH = 255
RANDOM_KEY = re.compile(
    r"[\da-f]{8}-[\da-f]{4}-[47][\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}", re.IGNORECASE
)
SIGN_IN_PAGE = re.compile(
    r"(^|[/_-])((log|sign)[-_]?(in|on)|sessions?/new|authorize|sso)(\.\w+)?/?(\?|#|$)",
    re.IGNORECASE,
)


class Write(NamedTuple):
    key: str
    body: WatchedBody
    asker: Asker
    is_replay: bool
    # Whether it may run even if it cannot be recorded: a first attempt, or a replay
    # that never left before.
    is_new: bool


def _identify(key: str, asker: Asker) -> tuple[str, str, bool]:
    """The key's place in the store, its owner, and whether strangers may share it.

    Anyone might choose a key that is not random, so it counts for its owner only.
    """
    owner, credentials = viewer_stamp(request, asker), credentials_in(request.environ)
    if owner == PRIVATE and credentials:
        owner = long_digest(credentials)
    if RANDOM_KEY.fullmatch(key):
        return long_digest(key), owner, False
    return long_digest(f"{owner} {key}"), owner, owner in (ANONYMOUS, PRIVATE)


def _led_to_sign_in(record: dict[str, Any]) -> bool:
    """Either a gate turned it away, or the view did its work and then redirected."""
    outcome = record.get("outcome", {"status": 0})
    return outcome["status"] >= 300 and bool(SIGN_IN_PAGE.search(outcome["location"]))


def _answer_from(record: dict[str, Any], write: Write) -> Response:
    write.body.drain(request.max_content_length)
    known = record.get("request")
    differs = known and is_another_body(write.key, known, write.body.fields())
    return mismatch() if differs else repeat(record["outcome"])


def _target() -> str:
    return long_digest(f"{request.method} {path_under_base(request.environ)}")


class LateClaim:
    """Stands in for a claim while the store is failing."""

    def __init__(self, write: Write) -> None:
        self._key, owner, self._shared = _identify(write.key, write.asker)
        self._shelf = shelf_for(write.asker, owner)
        self._about = {"v": 1, "owner": owner, "target": _target()}

    def settle(self, result: dict[str, Any] | None, as_mark: bool) -> None:
        if result is not None and not self._shared:
            shelf = marks() if as_mark else self._shelf
            record_later(shelf, self._key, {**self._about, **result})


def _claim(write: Write) -> Claim | Response | None:
    store = open_store()
    catch_up()
    main, owner, shared = _identify(write.key, write.asker)
    shelf = shelf_for(write.asker, owner)
    target = _target()
    # A key that is already in use for another method or path gets a record of its own.
    aside = f"{main}-{target}"
    place = aside if list(find_records(store, aside)) else main
    while True:
        claim = Claim(store, shelf, place, owner, target)
        try:
            found = claim.take()
        except Exception:
            if not write.is_new:
                # A slow store may yet make the reservation.
                claim.settle_later(None)
            raise
        clear_fault("store")
        if found is None:
            return claim
        if shared and not write.is_replay:
            return None

        record = parse_record(found)
        if record["state"] == "withdrawn":
            return conflict("withdrawn")
        if record.get("owner") != owner:
            if not _led_to_sign_in(record):
                return conflict("uncertain")
            # Someone else was sent to sign in, which leaves the key free for whoever
            # did.
            place = long_digest(f"after {place}")
        elif record["target"] != target and place != aside:
            place = aside
        elif "outcome" in record and not shared:
            return _answer_from(record, write)
        elif "holder" in record and is_alive(store, record["holder"]):
            return conflict("pending")
        # The holder may have finished just before it went.
        elif found in find_records(store, place):
            return conflict("uncertain")


def _settle(
    claim: Claim | LateClaim, write: Write, result: dict[str, Any] | None
) -> None:
    as_mark = False
    if result and "outcome" in result:
        # A view may answer without reading the body.
        write.body.drain(CHUNK)
        result = {**result, "request": fingerprint_of(write.key, write.body.fields())}
        as_mark = _led_to_sign_in(result) and not write.asker.recognised
    try:
        claim.settle(result, as_mark)
    except Exception as error:  # noqa: BLE001 - each store has errors of its own
        report_store_failure(error)


def _decide(key: str, body: WatchedBody, environ: dict[str, Any]) -> Capture | Response:
    """What to run the app under, or else our own answer."""
    if len(key) > MAX_KEY_LENGTH:
        return refuse(400, "The Idempotency-Key is too long")
    asker, made_by = who_asks(request), request.headers.get("PWA-Viewer")
    refusal = refuse_others(asker, made_by) if made_by else None
    if refusal is not None:
        return refusal
    environ[SEEMED_ANONYMOUS] = bool(made_by) and asker.stamp == ANONYMOUS
    is_new = not made_by or request.headers.get("PWA-Unsent") == "1"
    write = Write(key, body, asker, bool(made_by), is_new)
    claim: Claim | LateClaim | Response | None
    try:
        claim = _claim(write)
    except Exception as error:  # noqa: BLE001 - each store has errors of its own
        report_store_failure(error)
        claim = LateClaim(write) if is_new else unavailable()
    if isinstance(claim, Response):
        return claim
    return Capture(partial(_settle, claim, write) if claim else lambda _result: None)


def _key_of(environ: dict[str, Any]) -> str | None:
    """The key of a write to an outbox route."""
    key: str | None = environ.get("HTTP_IDEMPOTENCY_KEY")
    if not key or environ["REQUEST_METHOD"] not in ("POST", "PUT", "PATCH", "DELETE"):
        return None
    if SETTINGS is NO_SETTINGS:
        # With the list of routes lost, a replay is still plainly ours.
        return key if "HTTP_PWA_VIEWER" in environ else None
    return key if ROUTES.search(BASE + path_under_base(environ)) else None


def _wrap(app: Flask, inner: WsgiApp) -> WsgiApp:
    prepare_store()
    guard_views(app)

    def run_once(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        key = _key_of(environ)
        if not key:
            return inner(environ, start_response)
        body = WatchedBody(environ)

        def begin() -> Capture | Iterable[bytes]:
            decision = _decide(key, body, environ)
            if isinstance(decision, Capture):
                return decision
            # A server that closes on an unread body resets the connection, answer
            # and all.
            body.drain(request.max_content_length)
            # The stamps look for the request here.
            environ["werkzeug.request"] = request
            decision.headers["Cache-Control"] = "no-store"
            return decision(environ, start_response)

        # Whatever viewer() reads, the body is left for the app.
        bodiless = {**environ, "wsgi.input": io.BytesIO(), "CONTENT_LENGTH": "0"}
        try:
            begun = in_context(app, bodiless, begin)
        except Exception as error:  # noqa: BLE001 - such as a session store's
            report_internal(error)
            if "HTTP_PWA_VIEWER" in environ:
                return unavailable()(environ, start_response)
            return inner(environ, start_response)
        if isinstance(begun, Capture):
            return begun.run(inner, environ, start_response)
        return begun

    return run_once


def _withdraw() -> Response:
    """Makes sure that a write which has not arrived never runs."""
    key = request.headers.get("PWA-Withdraw")
    if not key or request.method != "GET":
        return refuse(400, "PWA-Withdraw must name a key")
    asker = who_asks(request)
    place, owner, shared = _identify(key, asker)
    shelf = shelf_for(asker, owner) if asker.recognised else marks()
    mark = json.dumps({"v": 1, "state": "withdrawn"})
    try:
        found = "" if shared else reserve(open_store(), shelf, place, mark)
    except Exception as error:  # noqa: BLE001 - each store has errors of its own
        report_store_failure(error)
        return unavailable()
    withdrawn = found is None or parse_record(found)["state"] == "withdrawn"
    outcome = "withdrawn" if withdrawn else "kept"
    return Response(status=204, headers={"PWA-Outcome": outcome})


FEATURE = Feature(routes={"pwa/outbox": _withdraw}, wrap=_wrap, check=check_store)
