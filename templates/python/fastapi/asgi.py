"""ASGI's messages, and threads for what must not hold up the event loop."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, TypeVar

import anyio
import anyio.to_thread
from anyio.lowlevel import RunVar
from starlette.types import Message, Receive, Scope, Send

from .exchange import Reply
from .headers import Headers, by_name

RawHeaders = list[tuple[bytes, bytes]]
Result = TypeVar("Result")

MAX_THREADS = 40
_threads: RunVar[anyio.CapacityLimiter] = RunVar("pwa_threads")


async def in_thread(work: Callable[..., Result], *args: object) -> Result:
    """Counted apart from the app's threads, so that neither can starve the other."""
    try:
        limiter = _threads.get()
    except LookupError:
        limiter = anyio.CapacityLimiter(MAX_THREADS)
        _threads.set(limiter)
    return await anyio.to_thread.run_sync(work, *args, limiter=limiter)


@lru_cache(maxsize=512)
def _wsgi_name(header: bytes) -> str:
    name = header.decode("latin-1").upper().replace("-", "_")
    return name if name in ("CONTENT_TYPE", "CONTENT_LENGTH") else f"HTTP_{name}"


def environ_of(scope: Scope) -> dict[str, Any]:
    query = scope.get("query_string", b"").decode("latin-1")
    environ = {"REQUEST_METHOD": scope["method"], "QUERY_STRING": query}
    for header, raw in scope["headers"]:
        name, value = _wsgi_name(header), raw.decode("latin-1")
        if name in environ:
            value = environ[name] + ("; " if name == "HTTP_COOKIE" else ", ") + value
        environ[name] = value
    return environ


def decoded(headers: RawHeaders) -> Headers:
    return by_name([(k.decode("latin-1"), v.decode("latin-1")) for k, v in headers])


def encoded(headers: Mapping[str, str]) -> RawHeaders:
    return [(k.lower().encode(), v.encode("latin-1")) for k, v in headers.items()]


async def send_reply(
    send: Send, reply: Reply, more: Iterable[tuple[bytes, bytes]] = ()
) -> None:
    headers = [*encoded(reply.headers), *more]
    if reply.status not in (204, 304):
        headers.append((b"content-length", b"%d" % len(reply.body)))
    start = {"type": "http.response.start", "status": reply.status, "headers": headers}
    await send(start)
    await send({"type": "http.response.body", "body": reply.body})


async def read_start(receive: Receive, limit: int) -> bytes:
    body = b""
    while len(body) < limit:
        message = await receive()
        body += message.get("body", b"")
        if not message.get("more_body"):
            break
    return body


def after(first: list[Message], receive: Receive) -> Receive:
    """Gives these messages, and then the client's."""

    async def receive_next() -> Message:
        return first.pop(0) if first else await receive()

    return receive_next
