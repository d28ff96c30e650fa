"""Reads a body as it goes by, into what it says rather than how it was spelled.

Files are hashed, never held.
"""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterator
from typing import NamedTuple, Protocol
from urllib.parse import parse_qsl

TEMPORARY_ID = re.compile(r"(?<!\d)8\d{15}(?!\d)", re.ASCII)
MAX_TEXT = 1_048_576
MAX_PARTS = 10_000


class Field(NamedTuple):
    name: str
    # The value, or the digest of a long one.
    value: str
    # Whether it holds a temporary id, which the worker may yet replace.
    temporary: bool


class BodyReader(Protocol):
    def add(self, chunk: bytes) -> None: ...

    def end(self) -> list[Field] | None:
        """None if the body is too large to take apart."""


def _text_field(name: str, value: str) -> Field:
    return Field(name, value, bool(TEMPORARY_ID.search(value)))


def form_fields(text: str) -> list[Field]:
    pairs = parse_qsl(text, keep_blank_values=True, encoding="latin-1")
    return [_text_field(name, value) for name, value in pairs]


def _json_fields(value: object, path: str) -> Iterator[Field]:
    if not value or not isinstance(value, (dict, list)):
        yield _text_field(path, json.dumps(value))
        return
    for key, member in value.items() if isinstance(value, dict) else enumerate(value):
        yield from _json_fields(member, f"{path}/{key}")


class _Piece:
    """Hashes all that it is given, and keeps the start."""

    def __init__(self) -> None:
        self._hash = hashlib.sha256()
        self.start = bytearray()
        self.size = 0

    def add(self, chunk: bytes) -> None:
        self._hash.update(chunk)
        self.start += chunk[: MAX_TEXT - len(self.start)]
        self.size += len(chunk)

    def as_field(self, name: str) -> Field:
        temporary = TEMPORARY_ID.search(self.start.decode("latin-1"))
        return Field(name, self._hash.hexdigest(), bool(temporary))


class _PlainReader(_Piece):
    def __init__(self, content_type: str) -> None:
        super().__init__()
        self._type = content_type.lower()

    def end(self) -> list[Field] | None:
        is_form = "urlencoded" in self._type
        if self.size > MAX_TEXT:
            return None if is_form or "json" in self._type else [self.as_field("")]
        try:
            # Scripts often send JSON under another type.
            return list(_json_fields(json.loads(self.start), ""))
        except (ValueError, RecursionError):
            text = self.start.decode("latin-1")
            return form_fields(text) if is_form else [self.as_field("")]


class _MultipartReader:
    def __init__(self, boundary: str) -> None:
        self._divider = f"--{boundary}".encode("latin-1", "replace")
        self._fields: list[Field] = []
        self._part = _Piece()
        self._unread = b""

    def _end_part(self) -> None:
        head = self._part.start.partition(b"\r\n\r\n")[0].decode("latin-1")
        name = re.search(r'\bname="?([^"\r\n;]*)', head, re.IGNORECASE)
        if name:
            self._fields.append(self._part.as_field(name[1]))
        self._part = _Piece()

    def add(self, chunk: bytes) -> None:
        if len(self._fields) > MAX_PARTS:
            return
        *ended, rest = (self._unread + chunk).split(self._divider)
        for tail in ended:
            self._part.add(tail)
            self._end_part()
        # The last bytes may be the start of a divider.
        self._part.add(rest[: -len(self._divider)])
        self._unread = rest[-len(self._divider) :]

    def end(self) -> list[Field] | None:
        return None if len(self._fields) > MAX_PARTS else self._fields


def body_reader(content_type: str) -> BodyReader:
    pattern = r'multipart/.*\bboundary="?([^";]+)'
    boundary = re.match(pattern, content_type, re.IGNORECASE)
    return _MultipartReader(boundary[1]) if boundary else _PlainReader(content_type)
