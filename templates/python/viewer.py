"""Who is signed in to the browser that sent a request."""

from __future__ import annotations

import hmac
import inspect
import json
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from . import hooks
from .credentials import credentials_in, name_in
from .faults import report_fault
from .guesses import GUESSED_FROM, SessionUnread, as_guess, is_guess
from .revisions import digest
from .stamp_key import STAMP_KEY

ANONYMOUS = "anonymous"
# Possibly somebody's, but we cannot say whose.
PRIVATE = "private"
# The same for everyone, and silent about who is signed in.
PUBLIC = "public"


class Asker(NamedTuple):
    # PRIVATE if it cannot be established.
    stamp: str
    # Whether the app vouches for the id. Anyone can make up a cookie or a Basic name.
    recognised: bool = False
    # Whether it is PRIVATE only because the app has not read its session.
    unread: bool = False


NOBODY = Asker(ANONYMOUS)
UNREAD = Asker(PRIVATE, unread=True)


@lru_cache(maxsize=1000)
def _recognised(viewer_id: str) -> Asker:
    return Asker(digest(f"pwa-viewer:{viewer_id}".encode(errors="replace")), True)


def stamp_of(viewer_id: str) -> str:
    """Writes and push subscriptions are stored under an id's digest: keep it."""
    if not is_guess(viewer_id):
        return _recognised(viewer_id).stamp
    key = STAMP_KEY.get()
    text = f"pwa-viewer:{viewer_id}".encode(errors="replace")
    return hmac.new(key, text, "sha256").hexdigest()[:32] if key else PRIVATE


def report_unknown_viewer(reason: str) -> None:
    report_fault(
        "viewer",
        "who is signed in cannot be told, so their pages are not saved and their"
        f" offline writes wait: {reason}",
    )


def viewer_id_in(found: object) -> str:
    """What the hook gave, as text. Empty for nobody."""
    if found is None or found is False:
        return ""
    if isinstance(found, (str, int)):
        return str(found)
    if inspect.iscoroutine(found):
        found.close()
        raise TypeError("it must not be async")
    if isinstance(found, Mapping):
        return as_guess(json.dumps(found, sort_keys=True, default=str)) if found else ""
    return str(found)


def asker_named(viewer_id: str, environ: Mapping[str, Any]) -> Asker:
    if viewer_id:
        guessed = is_guess(viewer_id) or environ.get(GUESSED_FROM)
        return Asker(stamp_of(viewer_id)) if guessed else _recognised(viewer_id)
    if environ.get("REMOTE_USER"):
        return Asker(stamp_of(environ["REMOTE_USER"]), recognised=True)
    name = "HTTP_AUTHORIZATION" in environ and name_in(environ["HTTP_AUTHORIZATION"])
    return Asker(stamp_of(name)) if name else NOBODY


def asker_despite(error: Exception) -> Asker:
    """When the hook raises."""
    if isinstance(error, SessionUnread):
        return UNREAD
    report_unknown_viewer(f"viewer() in hooks.py failed, and needs mending: {error!r}")
    return Asker(PRIVATE)


def who_asks(request: Any, environ: Mapping[str, Any]) -> Asker:
    """`request` is the framework's, for the hooks file."""
    try:
        viewer_id = viewer_id_in(hooks.viewer(request))
    except Exception as error:  # noqa: BLE001 - a broken hook must not break the app
        return asker_despite(error)
    return asker_named(viewer_id, environ)


def viewer_stamp(environ: Mapping[str, Any], asker: Asker) -> str:
    """A token comes with some requests only, so it cannot stand for the browser's user.

    It still is somebody's.
    """
    is_bearer = asker.stamp == ANONYMOUS and credentials_in(environ)
    return PRIVATE if is_bearer else asker.stamp
