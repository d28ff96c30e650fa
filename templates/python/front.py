"""What stands in front of the app, so that no gate or catch-all takes our URLs."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

from .exchange import Exchange, Reply, json_reply
from .faults import current_faults, report_internal
from .feature import Chore, Route
from .features import FEATURES
from .files import serve_file
from .release import Release, own_files
from .settings import BASE, SETTINGS
from .stamp_key import STAMP_KEY
from .stamps import viewer_headers
from .viewer import viewer_stamp

# The second is its short name on Windows.
DATA_FOLDER = re.compile(r"[/\\](\.pwa-data|pwa-da~)", re.IGNORECASE)
WORKER = f"{BASE}sw.js"
NO_STORE = {"Cache-Control": "no-store"}


def _tell_viewer(exchange: Exchange) -> Reply:
    stamp = viewer_stamp(exchange.environ, exchange.asker())
    return Reply(204, viewer_headers(exchange.environ, stamp))


# Those of our URLs that need the session.
ROUTES: dict[str, Route] = {
    "pwa/viewer": _tell_viewer,
    **{path: route for each in FEATURES for path, route in each.routes.items()},
}
WRAPPERS = [feature.wrap for feature in FEATURES if feature.wrap]
LEAVING = [feature.leaving for feature in FEATURES if feature.leaving]


def start(app_secret: Callable[[], str | bytes | None]) -> None:
    STAMP_KEY.app_secret = app_secret
    # So that missing files are logged at start, and not only once somebody asks.
    own_files(SETTINGS["shell"])
    for feature in FEATURES:
        feature.start()


def is_data_folder(path: str) -> bool:
    """A static folder may be the whole project."""
    return DATA_FOLDER.search(path) is not None


def is_navigation(environ: Mapping[str, Any]) -> bool:
    return environ.get("HTTP_SEC_FETCH_MODE") == "navigate"


def has_worker_referer(environ: Mapping[str, Any]) -> bool:
    """WebKit names the worker where a page has no referrer.

    An app that redirects "back" would send people there.
    """
    return environ.get("HTTP_REFERER", "").endswith(WORKER) and is_navigation(environ)


def may_be_ours(path: str) -> bool:
    """A quick first test, which lets the data folder through as well."""
    return path in ("sw.js", "manifest.json") or "pwa" in path.lower()


def answer_route(exchange: Exchange) -> Reply:
    return ROUTES[exchange.path](exchange).with_headers(NO_STORE)


def route_failed(error: Exception) -> Reply:
    report_internal(error)
    return json_reply(503, error="The server's log says why").with_headers(NO_STORE)


def answer_early(
    environ: Mapping[str, Any], path: str, release: Release, **for_worker: str
) -> Reply | None:
    """Those of our URLs that need no session. `for_worker` joins PWA_RELEASE."""
    if environ["REQUEST_METHOD"] not in ("GET", "HEAD"):
        return None
    if path == "pwa/ping":
        return Reply(204, {"PWA-Release": release.id, **NO_STORE})
    if path == "pwa/health":
        for check in {feature.check for feature in FEATURES}:
            check()
        return json_reply(200, faults=current_faults()).with_headers(NO_STORE)
    return serve_file(environ, path, release, **for_worker)


def chores_for(exchange: Exchange) -> list[Chore]:
    """What must be done before the app's answer leaves."""
    return [chore for leaving in LEAVING if (chore := leaving(exchange))]
