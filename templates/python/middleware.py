"""Sits in front of the app, so that no sign-in gate or catch-all takes our URLs."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable
from typing import Any

from flask import Flask, Request, Response, request

from .faults import current_faults, report_internal
from .feature import WsgiApp, in_context, path_under_base
from .features import FEATURES
from .files import serve_file
from .release import Release, Releases, own_files
from .settings import BASE, SETTINGS
from .stamp_key import STAMP_KEY
from .stamps import stamp_response, viewer_headers
from .viewer import viewer_stamp

# The second is its short name on Windows.
DATA_FOLDER = re.compile(r"[/\\](\.pwa-data|pwa-da~)", re.IGNORECASE)


def _tell_viewer() -> Response:
    headers = viewer_headers(request.environ, viewer_stamp(request))
    return Response(status=204, headers=headers)


def _tell_health() -> Response:
    for check in {feature.check for feature in FEATURES if feature.check}:
        check()
    body = json.dumps({"faults": current_faults()})
    return Response(body, mimetype="application/json")


def _drop_worker_referer(environ: dict[str, Any]) -> None:
    """WebKit names the worker where a page has no referrer.

    An app that redirects "back" would send people there.
    """
    from_worker = environ.get("HTTP_REFERER", "").endswith(f"{BASE}sw.js")
    if from_worker and environ.get("HTTP_SEC_FETCH_MODE") == "navigate":
        del environ["HTTP_REFERER"]


class Middleware:
    def __init__(self, app: Flask) -> None:
        self.app = app
        self.inner: WsgiApp = app.wsgi_app
        self.releases = Releases()
        self.routes: dict[str, Callable[[], Response]] = {"pwa/viewer": _tell_viewer}
        STAMP_KEY.app_secret = lambda: app.secret_key
        # So that missing files are logged at start, and not only once somebody asks.
        own_files(SETTINGS["shell"])
        for feature in FEATURES:
            self.routes.update(feature.routes)
            if feature.wrap:
                self.inner = feature.wrap(app, self.inner)

    def release(self, environ: dict[str, Any], eager: bool = False) -> Release:
        server = environ.get("SERVER_SOFTWARE", "")
        development = self.app.debug or server.startswith("Werkzeug")
        return self.releases.current(development, eager)

    def own_response(self, path: str, environ: dict[str, Any]) -> Response | None:
        response = None
        if path in self.routes:
            response = in_context(self.app, environ, self.routes[path])
        elif environ["REQUEST_METHOD"] in ("GET", "HEAD"):
            release = self.release(environ, eager=path == "sw.js")
            if path == "pwa/ping":
                response = Response(status=204, headers={"PWA-Release": release.id})
            elif path == "pwa/health":
                response = _tell_health()
            else:
                return serve_file(Request(environ), path, release)
        if response is not None:
            response.headers.setdefault("Cache-Control", "no-store")
        return response

    def __call__(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        # A static folder may be the whole project.
        if DATA_FOLDER.search(environ.get("PATH_INFO", "")):
            return Response(status=404)(environ, start_response)
        _drop_worker_referer(environ)
        path = path_under_base(environ)
        if path in ("sw.js", "manifest.json") or path.startswith("pwa/"):
            try:
                response = self.own_response(path, environ)
            except Exception as error:  # noqa: BLE001 - the app must still get it
                report_internal(error)
                response = None
            if response is not None:
                return response(environ, start_response)

        # Flask calls this with the session saved but still at hand, so reading it
        # adds no Vary or Set-Cookie to the app's response.
        def start_stamped(status: str, headers: Any, *rest: Any) -> Any:
            try:
                eager = environ.get("HTTP_SEC_FETCH_MODE") == "navigate"
                release = self.release(environ, eager)
                current = environ.get("werkzeug.request")
                status, headers = stamp_response(current, release, status, headers)
            except Exception as error:  # noqa: BLE001 - the app's answer must still go
                report_internal(error)
            return start_response(status, headers, *rest)

        return self.inner(environ, start_stamped)
