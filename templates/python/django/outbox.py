"""Puts the outbox round a Django app."""

from __future__ import annotations

import asyncio
import weakref
from collections.abc import AsyncIterator, Awaitable, Callable
from typing import Any

from asgiref.sync import async_to_sync, iscoroutinefunction, sync_to_async
from django.http import HttpRequest, HttpResponseBase

from .context import DjangoExchange, load_viewer, response_for
from .exchange import path_under_base
from .headers import by_name
from .outbox_body import WatchedStream
from .outbox_capture import Capture
from .outbox_writes import OUTBOX, admit, after_fault, key_of

# In META: the write, until its view is reached.
WRITE = "pwa.write"


async def _pass_on(
    capture: Capture, chunks: AsyncIterator[bytes]
) -> AsyncIterator[bytes]:
    finish, whole = sync_to_async(capture.finish), False
    try:
        async for chunk in chunks:
            if capture.add(chunk):
                await finish(True)
            yield chunk
        whole = True
    except Exception as error:
        await sync_to_async(capture.fail)(error, midway=True)
        raise
    finally:
        await finish(whole)


class Write:
    def __init__(self, request: Any, key: str) -> None:
        self._request, self._key = request, key
        self._capture: Capture | None = None
        self.is_asgi = hasattr(request, "scope")
        self._body = WatchedStream(request._stream, request.META, self.is_asgi)
        if hasattr(request, "_body"):
            self._body.see(request.body, ended=True)
        elif not request._read_started:
            request._stream = self._body
        request.META[WRITE] = self

    def before_view(self) -> HttpResponseBase | None:
        """By now all middleware has had its say on who is asking."""
        request = self._request
        path = path_under_base(request.path_info)
        exchange = DjangoExchange(request, request.META, path)
        try:
            load_viewer(request)
            decision = admit(exchange, self._key, self._body, exchange.asker())
        except Exception as error:  # noqa: BLE001 - such as a session store's
            reply = after_fault(exchange.environ, error)
            return response_for(reply) if reply else None
        if isinstance(decision, Capture):
            self._capture = decision
            return None
        self._body.drain(None)
        return response_for(decision.given(self._key, self._body))

    def fail(self, error: BaseException) -> None:
        if self._capture:
            self._capture.fail(error, midway=False)

    def record(self, response: Any) -> Any:
        capture = self._capture
        if capture is None:
            return response
        added = capture.start(response.status_code, by_name(response.items()))
        for name, value in added.items():
            response[name] = value
        if capture.was_refused:
            capture.finish(whole=False)
        elif response.streaming:
            chunks = response.streaming_content
            response.streaming_content = (
                _pass_on(capture, chunks)
                if response.is_async
                else capture.pass_on(chunks)
            )
            # The client may go before the end; under ASGI, without close() being run.
            unfinished = weakref.finalize(response, capture.finish, False)
            response._resource_closers.append(unfinished)
        else:
            capture.add(response.content)
            capture.finish(whole=True)
        return response


def _write_in(request: HttpRequest) -> Write | None:
    if "HTTP_IDEMPOTENCY_KEY" not in request.META:
        return None
    key = key_of(request.META, path_under_base(request.path_info))
    return Write(request, key) if key else None


async def _to_the_end(work: Callable[..., Awaitable[Any]], *args: object) -> Any:
    """Django cancels a request whose client has gone, but a view's thread runs on.

    So the write is seen through, and what came of it is recorded for the replay.
    """
    task = asyncio.ensure_future(work(*args))
    try:
        return await asyncio.shield(task)
    except asyncio.CancelledError:
        return await task


class SyncLayer:
    def __init__(self, get_response: Any) -> None:
        self._inner = get_response

    def _run(self, request: HttpRequest, write: Write) -> Any:
        try:
            return write.record(self._inner(request))
        except BaseException as error:
            write.fail(error)
            raise

    def __call__(self, request: HttpRequest) -> Any:
        write = _write_in(request)
        if write is None:
            return self._inner(request)
        # One middleware that is not async, such as WhiteNoise, puts us in a thread.
        if write.is_asgi:
            return async_to_sync(_to_the_end)(sync_to_async(self._run), request, write)
        return self._run(request, write)

    def process_view(self, request: HttpRequest, *_view: object) -> Any:
        write = request.META.pop(WRITE, None)
        return write and write.before_view()


class AsyncLayer:
    def __init__(self, get_response: Any) -> None:
        self._inner = get_response

    async def _run(self, request: HttpRequest, write: Write) -> Any:
        try:
            return await sync_to_async(write.record)(await self._inner(request))
        except BaseException as error:
            await sync_to_async(write.fail)(error)
            raise

    async def __call__(self, request: HttpRequest) -> Any:
        write = _write_in(request)
        if write is None:
            return await self._inner(request)
        return await _to_the_end(self._run, request, write)

    async def process_view(self, request: HttpRequest, *_view: object) -> Any:
        write = request.META.pop(WRITE, None)
        return write and await sync_to_async(write.before_view)()


def _wrap(get_response: Any) -> SyncLayer | AsyncLayer:
    layer = AsyncLayer if iscoroutinefunction(get_response) else SyncLayer
    return layer(get_response)


FEATURE = OUTBOX._replace(wrap=_wrap)
