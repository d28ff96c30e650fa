"""Watches a request's body as the app reads it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from .outbox_fields import Field, body_reader, form_fields

CHUNK = 65_536


class Body:
    """What has been seen of it so far."""

    def __init__(self, environ: Mapping[str, Any], marks_its_end: bool) -> None:
        self._reader = body_reader(environ.get("CONTENT_TYPE", ""))
        self._query = form_fields(environ.get("QUERY_STRING", ""))
        length = environ.get("CONTENT_LENGTH") or ""
        self.length: int | None = int(length) if length.isdecimal() else 0
        if "chunked" in environ.get("HTTP_TRANSFER_ENCODING", "").lower():
            # Unknown until its end, which only some servers mark.
            self.length = None if marks_its_end else 0
        self._size = 0

    def see(self, chunk: bytes, ended: bool) -> bytes:
        self._reader.add(chunk)
        self._size += len(chunk)
        if ended and self.length is None:
            self.length = self._size
        return chunk

    def drain(self, limit: int | None) -> None:
        """Reads what is left, if that can be done from here."""

    def fields(self) -> list[Field] | None:
        """What the query and the body say. None where that cannot be told."""
        fields = self._reader.end() if self._size == self.length else None
        return None if fields is None else fields + self._query


class WatchedStream(Body):
    """Takes the place of a stream, and reads from it only when asked to."""

    def __init__(
        self, stream: Any, environ: Mapping[str, Any], marks_its_end: bool
    ) -> None:
        self._input = stream
        super().__init__(environ, marks_its_end)

    def read(self, *size: int | None) -> bytes:
        chunk = self._input.read(*size)
        to_the_end = not size or size[0] is None or size[0] < 0
        return self.see(chunk, ended=to_the_end or (not chunk and size != (0,)))

    def readline(self, *size: int | None) -> bytes:
        line = self._input.readline(*size)
        return self.see(line, ended=not line and size != (0,))

    def readinto(self, buffer: bytearray) -> int:
        chunk = self.read(len(buffer))
        buffer[: len(chunk)] = chunk
        return len(chunk)

    def readlines(self, _hint: int = -1) -> list[bytes]:
        return list(self)

    def __iter__(self) -> Iterator[bytes]:
        return iter(self.readline, b"")

    def __getattr__(self, name: str) -> Any:
        """Some servers give a whole file, and the app may rely on that."""
        return getattr(self._input, name)

    def drain(self, limit: int | None) -> None:
        """Reads what is left, unless that is over `limit` bytes."""
        stop = float("inf") if limit is None else self._size + limit
        # Each server has errors of its own for a client that has gone.
        with suppress(Exception):
            while self._size < (stop if self.length is None else self.length) <= stop:
                left = CHUNK if self.length is None else self.length - self._size
                if not self.read(min(left, CHUNK)):
                    return
