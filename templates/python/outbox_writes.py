"""Runs each write once, however often its Idempotency-Key arrives."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from .credentials import credentials_in
from .exchange import Exchange, Reply
from .faults import clear_fault, report_internal
from .feature import Feature
from .outbox_answers import conflict, mismatch, refuse, repeat, unavailable
from .outbox_backlog import catch_up, record_later
from .outbox_body import CHUNK, Body
from .outbox_capture import Capture
from .outbox_claims import Claim, is_alive, parse_record
from .outbox_fingerprint import Fingerprint, fingerprint_of, is_another_body
from .outbox_sender import refuse_others
from .outbox_shelves import find_records, marks, reserve, shelf_for
from .revisions import long_digest
from .settings import BASE, NO_SETTINGS, SETTINGS
from .store import check_store, open_store, prepare_store, report_store_failure
from .viewer import ANONYMOUS, PRIVATE, Asker, viewer_stamp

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
    # A digest of its method and path.
    target: str
    environ: Mapping[str, Any]
    body: Body
    asker: Asker
    is_replay: bool
    # Whether it may run even if it cannot be recorded: a first attempt, or a replay
    # that never left before.
    is_new: bool


class Answer(NamedTuple):
    """Ours, in place of the app's."""

    reply: Reply
    # What the first request with this key said, if the reply is from its record.
    known: Fingerprint | None = None

    def given(self, key: str, body: Body) -> Reply:
        """To be asked once the body has been read."""
        differs = self.known and is_another_body(key, self.known, body.fields())
        return mismatch() if differs else self.reply


def _identify(
    key: str, environ: Mapping[str, Any], asker: Asker
) -> tuple[str, str, bool]:
    """The key's place in the store, its owner, and whether strangers may share it.

    Anyone might choose a key that is not random, so it counts for its owner only.
    """
    owner, credentials = viewer_stamp(environ, asker), credentials_in(environ)
    if owner == PRIVATE and credentials:
        owner = long_digest(credentials)
    if RANDOM_KEY.fullmatch(key):
        return long_digest(key), owner, False
    return long_digest(f"{owner} {key}"), owner, owner in (ANONYMOUS, PRIVATE)


def _led_to_sign_in(record: dict[str, Any]) -> bool:
    """Either a gate turned it away, or the view did its work and then redirected."""
    outcome = record.get("outcome", {"status": 0})
    return outcome["status"] >= 300 and bool(SIGN_IN_PAGE.search(outcome["location"]))


class LateClaim:
    """Stands in for a claim while the store is failing."""

    def __init__(self, write: Write) -> None:
        self._key, owner, self._shared = _identify(
            write.key, write.environ, write.asker
        )
        self._shelf = shelf_for(write.asker, owner)
        self._about = {"v": 1, "owner": owner, "target": write.target}

    def settle(self, result: dict[str, Any] | None, as_mark: bool) -> None:
        if result is not None and not self._shared:
            shelf = marks() if as_mark else self._shelf
            record_later(shelf, self._key, {**self._about, **result})


def _claim(write: Write) -> Claim | Answer | Reply | None:
    store = open_store()
    catch_up()
    main, owner, shared = _identify(write.key, write.environ, write.asker)
    shelf = shelf_for(write.asker, owner)
    target = write.target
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
            accepted = write.environ.get("HTTP_ACCEPT_ENCODING", "")
            return Answer(repeat(record["outcome"], accepted), record.get("request"))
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


def key_of(environ: Mapping[str, Any], path: str) -> str | None:
    """The key of a write to an outbox route."""
    key: str | None = environ.get("HTTP_IDEMPOTENCY_KEY")
    if not key or environ["REQUEST_METHOD"] not in ("POST", "PUT", "PATCH", "DELETE"):
        return None
    if SETTINGS is NO_SETTINGS:
        # With the list of routes lost, a replay is still plainly ours.
        return key if "HTTP_PWA_VIEWER" in environ else None
    return key if ROUTES.search(BASE + path) else None


def admit(exchange: Exchange, key: str, body: Body, asker: Asker) -> Capture | Answer:
    """What to run the app under, or else our own answer."""
    if len(key) > MAX_KEY_LENGTH:
        return Answer(refuse(400, "The Idempotency-Key is too long"))
    environ = exchange.environ
    refusal = refuse_others(environ, asker)
    if refusal is not None:
        return Answer(refusal)
    is_replay = bool(environ.get("HTTP_PWA_VIEWER"))
    is_new = not is_replay or environ.get("HTTP_PWA_UNSENT") == "1"
    target = long_digest(f"{environ['REQUEST_METHOD']} {exchange.path}")
    write = Write(key, target, environ, body, asker, is_replay, is_new)
    claim: Claim | LateClaim | Answer | Reply | None
    try:
        claim = _claim(write)
    except Exception as error:  # noqa: BLE001 - each store has errors of its own
        report_store_failure(error)
        claim = LateClaim(write) if is_new else unavailable()
    if isinstance(claim, Reply):
        return Answer(claim)
    if isinstance(claim, Answer):
        return claim
    return Capture(partial(_settle, claim, write) if claim else lambda _result: None)


def after_fault(environ: Mapping[str, Any], error: Exception) -> Reply | None:
    """A replay can wait. A first attempt goes on to the app."""
    report_internal(error)
    return unavailable() if "HTTP_PWA_VIEWER" in environ else None


def _withdraw(exchange: Exchange) -> Reply:
    """Makes sure that a write which has not arrived never runs."""
    key = exchange.environ.get("HTTP_PWA_WITHDRAW")
    if not key or exchange.environ["REQUEST_METHOD"] != "GET":
        return refuse(400, "PWA-Withdraw must name a key")
    asker = exchange.asker()
    place, owner, shared = _identify(key, exchange.environ, asker)
    shelf = shelf_for(asker, owner) if asker.recognised else marks()
    mark = json.dumps({"v": 1, "state": "withdrawn"})
    try:
        found = "" if shared else reserve(open_store(), shelf, place, mark)
    except Exception as error:  # noqa: BLE001 - each store has errors of its own
        report_store_failure(error)
        return unavailable()
    withdrawn = found is None or parse_record(found)["state"] == "withdrawn"
    outcome = "withdrawn" if withdrawn else "kept"
    return Reply(204, {"PWA-Outcome": outcome})


# Each adapter adds its own `wrap`.
OUTBOX = Feature({"pwa/outbox": _withdraw}, start=prepare_store, check=check_store)
