"""A replay names whoever made it, and runs only if that is who is asking now."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .exchange import Reply
from .outbox_answers import conflict, held
from .viewer import ANONYMOUS, PRIVATE, Asker


def refuse_others(environ: Mapping[str, Any], asker: Asker) -> Reply | None:
    """The answer to a replay that must not run."""
    made_by = environ.get("HTTP_PWA_VIEWER")
    if not made_by:
        return None
    if asker.stamp == PRIVATE:
        # The cause has been logged where it arose.
        return held()
    # A bearer token was stored with the write, so it is its maker's.
    bears_token = asker.stamp == ANONYMOUS and "HTTP_AUTHORIZATION" in environ
    return None if asker.stamp == made_by or bears_token else conflict("other-viewer")
