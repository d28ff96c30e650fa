"""Puts the outbox round a Starlette app.

A write is admitted behind the app's middleware, and its answer recorded in front: one
of them may be what commits it.
"""

from __future__ import annotations

from collections.abc import Awaitable

import anyio
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .asgi import after, decoded, encoded, in_thread
from .context import EXCHANGE, AsgiExchange
from .exchange import Reply
from .outbox_body import CHUNK, Body
from .outbox_capture import Capture
from .outbox_writes import OUTBOX, admit, after_fault, key_of


class Write:
    def __init__(
        self, exchange: AsgiExchange, key: str, receive: Receive, send: Send
    ) -> None:
        self._exchange, self._key = exchange, key
        self._from_client, self._to_client = receive, send
        self._body = Body(exchange.environ, marks_its_end=True)
        self._has_more = True
        self._capture: Capture | None = None
        self._has_started = False

    async def _receive(self) -> Message:
        message = await self._from_client()
        self._has_more = bool(message.get("more_body"))
        if message["type"] == "http.request":
            self._body.see(message.get("body", b""), ended=not self._has_more)
        return message

    async def _before_view(self) -> Reply | None:
        exchange, key, body = self._exchange, self._key, self._body
        try:
            asker = await exchange.identify()
            decision = await in_thread(admit, exchange, key, body, asker)
        except Exception as error:  # noqa: BLE001 - the app must still get it
            return after_fault(exchange.environ, error)
        if isinstance(decision, Capture):
            self._capture = decision
            return None
        while self._has_more:
            await self._receive()
        return await in_thread(decision.given, key, body)

    async def _watch(self, capture: Capture, message: Message) -> Message:
        if message["type"] == "http.response.start":
            self._has_started = True
            raw = list(message.get("headers", ()))
            added = capture.start(message["status"], decoded(raw))
            # With no body to come, the client needs no more than this message.
            if capture.was_refused or capture.add(b"") or message["status"] == 204:
                await in_thread(capture.finish, True)
            return {**message, "headers": raw + encoded(added)}
        if message["type"] == "http.response.body":
            if capture.add(message.get("body", b"")) or not message.get("more_body"):
                await in_thread(capture.finish, True)
        elif message["type"] == "http.response.pathsend":
            await in_thread(capture.finish, False)
        return message

    async def _send(self, message: Message) -> None:
        capture = self._capture
        if capture is None or capture.is_settled:
            return await self._to_client(message)
        message = await self._watch(capture, message)
        try:
            await self._to_client(message)
        except OSError:
            # The client has gone, which undoes nothing.
            await in_thread(capture.finish, False)
            raise

    async def run(self, app: ASGIApp, scope: Scope) -> None:
        # A view may answer without reading the body, by which a repeat is known.
        ahead: list[Message] = []
        is_small = self._body.length is not None and 0 < self._body.length <= CHUNK
        while is_small and self._has_more:
            ahead.append(await self._receive())
        self._exchange.before_view = self._before_view
        try:
            await app(scope, after(ahead, self._receive), self._send)
        except BaseException as error:
            if self._capture:
                with anyio.CancelScope(shield=True):
                    await in_thread(self._capture.fail, error, self._has_started)
            raise
        if self._capture and not self._capture.is_settled:
            await in_thread(self._capture.finish, False)


def _wrap(app: ASGIApp) -> ASGIApp:
    def run_once(scope: Scope, receive: Receive, send: Send) -> Awaitable[None]:
        exchange = scope[EXCHANGE]
        key = key_of(exchange.environ, exchange.path)
        if not key:
            return app(scope, receive, send)
        return Write(exchange, key, receive, send).run(app, scope)

    return run_once


FEATURE = OUTBOX._replace(wrap=_wrap)
