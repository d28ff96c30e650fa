"""Says when a page used up a flash message, and keeps background requests from it."""

from __future__ import annotations

import flask.globals
from flask import Response, after_this_request, has_request_context, request, session

# In the environ: that messages wait, and were hidden.
HELD_BACK = "pwa.flashes_held_back"


def used_flashes() -> bool:
    """From the context, since a look at the session would add Vary to the response."""
    if not has_request_context():
        return False
    # Flask 3.2 merges its two contexts, and renames the list.
    context = vars(flask.globals).get("request_ctx", flask.globals.app_ctx)
    return any(getattr(context, name, None) for name in ("flashes", "_flashes"))


def hide_flashes() -> None:
    """Afterwards the session has the messages that it had, and no new ones."""
    if "HTTP_PWA_BACKGROUND" not in request.environ:
        return
    # Left unmodified, the session is not written back over a newer one.
    was_modified = session.modified
    flashes = session.pop("_flashes") if "_flashes" in session else None
    session.modified = was_modified
    if flashes:
        request.environ[HELD_BACK] = True

    def restore(response: Response) -> Response:
        modified = session.modified
        if flashes is not None:
            session["_flashes"] = flashes
        elif "_flashes" in session:
            del session["_flashes"]
        session.modified = modified
        return response

    after_this_request(restore)
