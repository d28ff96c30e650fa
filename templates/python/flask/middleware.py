"""Goes round a Flask app's `wsgi_app`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from flask import Flask, request

from . import front
from .context import FlaskExchange, WsgiApp, in_context, path_of, response_for
from .exchange import Reply
from .faults import report_internal
from .headers import by_name
from .release import Release, Releases
from .stamps import REDIRECT, replaced_by, stamps_for

Pairs = list[tuple[str, str]]


class Middleware:
    def __init__(self, app: Flask) -> None:
        self.app = app
        self.inner: WsgiApp = app.wsgi_app
        self.releases = Releases()
        front.start(lambda: app.secret_key)
        for wrap in front.WRAPPERS:
            self.inner = wrap(app, self.inner)

    def release(self, environ: dict[str, Any], eager: bool) -> Release:
        server = environ.get("SERVER_SOFTWARE", "")
        development = self.app.debug or server.startswith("Werkzeug")
        return self.releases.current(development, eager)

    def own_reply(self, environ: dict[str, Any], path: str) -> Reply | None:
        def answer() -> Reply:
            return front.answer_route(FlaskExchange(request, path))

        if front.is_data_folder(environ.get("PATH_INFO", "")):
            return Reply(404, {})
        try:
            if path in front.ROUTES:
                return in_context(self.app, environ, answer)
            release = self.release(environ, eager=path == "sw.js")
            return front.answer_early(environ, path, release)
        except Exception as error:  # noqa: BLE001 - the app must still get it
            report_internal(error)
            return None

    def stamped(
        self, environ: dict[str, Any], path: str, status: str, headers: Pairs
    ) -> tuple[str, Pairs]:
        """The app's own list is left as it is."""
        release = self.release(environ, front.is_navigation(environ))
        current = environ.get("werkzeug.request")
        if current is None:
            return status, [*headers, ("PWA-Release", release.id)]
        exchange = FlaskExchange(current, path)
        for chore in front.chores_for(exchange):
            chore()
        stamps = stamps_for(exchange, release, int(status[:3]), by_name(headers))
        if replaced := replaced_by(stamps):
            headers = [pair for pair in headers if pair[0].lower() not in replaced]
        return "200 OK" if REDIRECT in stamps else status, [*headers, *stamps.items()]

    def __call__(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        if front.has_worker_referer(environ):
            del environ["HTTP_REFERER"]
        path = path_of(environ)
        if front.may_be_ours(path) and (reply := self.own_reply(environ, path)):
            return response_for(reply)(environ, start_response)

        # Flask calls this with the session saved but still at hand, so reading it
        # adds no Vary or Set-Cookie to the app's response.
        def start_stamped(status: str, headers: Pairs, *rest: Any) -> Any:
            try:
                status, headers = self.stamped(environ, path, status, headers)
            except Exception as error:  # noqa: BLE001 - the app's answer must still go
                report_internal(error)
            return start_response(status, headers, *rest)

        return self.inner(environ, start_stamped)
