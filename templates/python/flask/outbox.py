"""Puts the outbox round a Flask app."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable
from typing import Any

from flask import Flask, request
from werkzeug.wsgi import ClosingIterator

from .context import FlaskExchange, WsgiApp, in_context, path_of, response_for
from .credentials import credentials_in
from .guesses import telling_cookies
from .headers import by_name
from .outbox_answers import held
from .outbox_body import WatchedStream
from .outbox_capture import Capture
from .outbox_writes import OUTBOX, admit, after_fault, key_of
from .viewer import ANONYMOUS, report_unknown_viewer, who_asks

# In the environ: that a replay was let through as nobody's.
SEEMED_ANONYMOUS = "pwa.seemed_anonymous"


def _signed_in_since() -> bool:
    environ = request.environ
    if not environ.get(SEEMED_ANONYMOUS) or credentials_in(environ):
        return False
    has_cookies = bool(telling_cookies(environ))
    return has_cookies and who_asks(request, environ).stamp != ANONYMOUS


def _guard_views(app: Flask) -> None:
    """Looks again just before the view, when before_request has had its turn."""
    dispatch: Callable[..., Any] = app.dispatch_request

    def guarded(*args: Any) -> Any:
        if not _signed_in_since():
            return dispatch(*args)
        report_unknown_viewer(
            "viewer() in hooks.py relies on a before_request function. Have it read"
            " the session or the cookie itself."
        )
        return response_for(held())

    app.dispatch_request = guarded  # type: ignore[method-assign]


def _run_under(
    capture: Capture, app: WsgiApp, environ: dict[str, Any], start: Any
) -> Iterable[bytes]:
    def start_response(status: str, headers: Any, *rest: Any) -> Any:
        added = capture.start(int(status[:3]), by_name(headers))
        return start(status, [*headers, *added.items()], *rest)

    try:
        chunks = app(environ, start_response)
    except BaseException as error:
        capture.fail(error, midway=False)
        raise
    if capture.was_refused:
        capture.finish(whole=False)
    on_close = [lambda: capture.finish(False), getattr(chunks, "close", lambda: None)]
    return ClosingIterator(capture.pass_on(chunks), on_close)


def _wrap(app: Flask, inner: WsgiApp) -> WsgiApp:
    _guard_views(app)

    def run_once(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        key = "HTTP_IDEMPOTENCY_KEY" in environ and key_of(environ, path_of(environ))
        if not key:
            return inner(environ, start_response)
        marks_its_end = bool(environ.get("wsgi.input_terminated"))
        body = WatchedStream(environ["wsgi.input"], environ, marks_its_end)
        environ["wsgi.input"] = body

        def begin() -> Capture | Iterable[bytes]:
            exchange = FlaskExchange(request, path_of(environ))
            asker = exchange.asker()
            is_replay = bool(environ.get("HTTP_PWA_VIEWER"))
            environ[SEEMED_ANONYMOUS] = is_replay and asker.stamp == ANONYMOUS
            decision = admit(exchange, key, body, asker)
            if isinstance(decision, Capture):
                return decision
            # A server that closes on an unread body resets the connection, answer
            # and all.
            body.drain(request.max_content_length)
            # The stamps look for the request here.
            environ["werkzeug.request"] = request
            return response_for(decision.given(key, body))(environ, start_response)

        # Whatever viewer() reads, the body is left for the app.
        bodiless = {**environ, "wsgi.input": io.BytesIO(), "CONTENT_LENGTH": "0"}
        try:
            begun = in_context(app, bodiless, begin)
        except Exception as error:  # noqa: BLE001 - such as a session store's
            reply = after_fault(environ, error)
            return (response_for(reply) if reply else inner)(environ, start_response)
        if isinstance(begun, Capture):
            return _run_under(begun, inner, environ, start_response)
        return begun

    return run_once


FEATURE = OUTBOX._replace(wrap=_wrap)
