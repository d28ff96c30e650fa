"""A request and an answer of our own, in terms that belong to no framework."""

from __future__ import annotations

import json
from typing import Any, NamedTuple
from urllib.parse import quote

from .settings import BASE
from .viewer import Asker, who_asks


class Reply(NamedTuple):
    status: int
    headers: dict[str, str]
    body: bytes = b""

    def with_headers(self, headers: dict[str, str]) -> Reply:
        return self._replace(headers={**self.headers, **headers})


def json_reply(status: int, **body: object) -> Reply:
    headers = {"Content-Type": "application/json"}
    return Reply(status, headers, json.dumps(body).encode())


def path_under_base(path: str, encoding: str = "utf-8") -> str:
    """As in the URL, with no leading slash. A proxy may have taken the base off."""
    if not path.isascii() or " " in path:
        path = quote(path, safe="/!$&'()*+,;=:@", encoding=encoding, errors="replace")
    return path[len(BASE) :] if path.startswith(BASE) else path[1:]


class Exchange:
    """One request. An adapter overrides what only its framework can tell."""

    # Whether flash messages were kept back from it.
    holds_flashes = False

    def __init__(self, request: Any, environ: dict[str, Any], path: str) -> None:
        # The framework's own, for the hooks file.
        self.request = request
        # The method, query and headers under their WSGI names.
        self.environ = environ
        # Under the base.
        self.path = path

    def asker(self) -> Asker:
        return who_asks(self.request, self.environ)

    def read(self, limit: int) -> bytes:
        """The start of the body, for one of our own routes."""
        raise NotImplementedError

    def is_static(self) -> bool:
        """Whether the answer is a file from a static folder."""
        return False

    def used_flashes(self) -> bool:
        return False

    def will_be_shared(self, headers: dict[str, str]) -> bool:
        """Whether the answer is yet to be given headers that let any cache keep it."""
        return False

    def is_impersonal(self, headers: dict[str, str]) -> bool:
        """Whether everyone gets this answer. Asked when the viewer is not known."""
        return False
