"""Watches the app's response go by."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from werkzeug.datastructures import Headers
from werkzeug.wsgi import ClosingIterator

MAX_BODY = 65_536


class Capture:
    """Calls `settle` before the last bytes leave: with None if nothing was applied."""

    def __init__(self, settle: Callable[[dict[str, Any] | None], None]) -> None:
        self._waiting = [settle]
        self._status = 0
        self._headers = Headers()
        self._body = b""
        self._size = 0

    def _settle(self, result: dict[str, Any] | None) -> None:
        """Only the first word counts."""
        if self._waiting:
            self._waiting.pop()(result)

    def run(self, app: Any, environ: dict[str, Any], start: Any) -> Iterable[bytes]:
        def start_response(status: str, headers: Any, *rest: Any) -> Any:
            self._status, self._headers = int(status[:3]), Headers(headers)
            if "PWA-Outcome" not in self._headers:
                headers = [*headers, ("PWA-Outcome", "ran")]
            return start(status, headers, *rest)

        try:
            chunks = app(environ, start_response)
        except BaseException as error:
            # An exit or an interrupt can come at any point in the app's work.
            self._settle(None if isinstance(error, Exception) else {"state": "lost"})
            raise
        if self._was_refused():
            self._settle(None)
        on_close = [lambda: self._finish(False), getattr(chunks, "close", lambda: None)]
        return ClosingIterator(self._pass_on(chunks), on_close)

    def _pass_on(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        try:
            for chunk in chunks:
                self._body += chunk[: MAX_BODY - len(self._body)]
                self._size += len(chunk)
                if str(self._size) == self._headers.get("Content-Length"):
                    self._finish(True)
                yield chunk
        except Exception:
            self._settle({"state": "lost"})
            raise
        self._finish(True)

    def _was_refused(self) -> bool:
        return self._status >= 400 or self._status in (307, 308)

    def _finish(self, whole: bool) -> None:
        content_type = self._headers.get("Content-Type", "")
        encoding = self._headers.get("Content-Encoding", "")
        caching = ", ".join(self._headers.getlist("Cache-Control")).lower()
        secret = "no-store" in caching and self._size > 0
        truncated = secret or not whole or self._size > MAX_BODY
        # The start of a page still shows a form's errors. The start of anything else
        # is of no use.
        kept = not truncated or (not secret and not encoding and "html" in content_type)
        outcome = {
            "status": self._status,
            "type": content_type,
            "location": self._headers.get("Location", ""),
            "encoding": encoding if kept else "",
            "body": base64.b64encode(self._body).decode() if kept else "",
            "truncated": truncated,
        }
        result = {"state": "done", "outcome": outcome} if self._status else None
        self._settle(None if self._was_refused() else result or {"state": "lost"})
