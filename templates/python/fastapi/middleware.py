"""Our two layers. Both are plain ASGI, and pass on all that is not HTTP."""

from __future__ import annotations

from starlette.requests import cookie_parser
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from . import front
from .asgi import RawHeaders, after, decoded, encoded, in_thread, read_start, send_reply
from .context import EXCHANGE, AsgiExchange
from .credentials import credentials_in
from .development import is_development
from .exchange import Reply
from .faults import report_internal
from .flash import FLASH_KEYS, is_same_session, put_in_place, waiting_in
from .release import Release, Releases
from .stamps import REDIRECT, is_document, replaced_by, stamps_for

# More than any of our routes takes.
MAX_BODY = 16_384


class Outer:
    """In front of all the app's middleware: our own URLs, and the stamps."""

    def __init__(
        self, app: ASGIApp, releases: Releases, session_cookie: str | None
    ) -> None:
        self.app = self.wrapped = app
        self.releases, self.session_cookie = releases, session_cookie
        for wrap in front.WRAPPERS:
            self.wrapped = wrap(self.wrapped)

    async def release(self, exchange: AsgiExchange, eager: bool) -> Release:
        at_hand = self.releases.at_hand(is_development(exchange), eager)
        return at_hand or await in_thread(self.releases.scan)

    def without_renewal(self, exchange: AsgiExchange, raw: RawHeaders) -> RawHeaders:
        """A request of ours must not put an old session back over a newer one."""
        name = self.session_cookie or ""
        sent = cookie_parser(exchange.environ.get("HTTP_COOKIE", "")).get(name)

        def renews(header: bytes, value: bytes) -> bool:
            if not sent or header.lower() != b"set-cookie":
                return False
            cookie = cookie_parser(value.decode("latin-1").partition(";")[0])
            return name in cookie and is_same_session(sent, cookie[name])

        return [pair for pair in raw if not renews(*pair)]

    async def answer_early(self, exchange: AsgiExchange) -> Reply | None:
        environ, path = exchange.environ, exchange.path
        if front.is_data_folder(exchange.scope["path"]):
            return Reply(404, {})
        try:
            release = await self.release(exchange, eager=path == "sw.js")
            if path in release.served or path == "pwa/health":
                return await in_thread(front.answer_early, environ, path, release)
            # A store that hangs can take all our threads, and a ping must still answer.
            return front.answer_early(environ, path, release)
        except Exception as error:  # noqa: BLE001 - the app must still get it
            report_internal(error)
            return None

    async def answer_route(
        self, exchange: AsgiExchange, receive: Receive, send: Send
    ) -> None:
        """It passes through the app's middleware as a GET, only to learn who asks."""
        exchange.body = await read_start(receive, MAX_BODY)
        cookies: RawHeaders = []

        async def discard(message: Message) -> None:
            # Middleware may have renewed a sign-in on the way.
            if exchange.arrived and message["type"] == "http.response.start":
                raw = self.without_renewal(exchange, list(message.get("headers", ())))
                cookies.extend(pair for pair in raw if pair[0].lower() == b"set-cookie")

        exchange.scope = {**exchange.scope, "method": "GET"}
        bodiless = after([{"type": "http.request"}], receive)
        try:
            await self.app(exchange.scope, bodiless, discard)
            await exchange.identify()
            reply = await in_thread(front.answer_route, exchange)
        except Exception as error:  # noqa: BLE001 - such as a session store's
            reply = front.route_failed(error)
        await send_reply(send, reply, cookies)

    async def stamped(self, exchange: AsgiExchange, start: Message) -> Message:
        """The app's own message is left as it is."""
        environ, raw = exchange.environ, list(start["headers"])
        headers = decoded(raw)
        is_file = not is_document(exchange.path, headers) and exchange.is_static()
        if not is_file or credentials_in(environ):
            await exchange.identify()
        for chore in front.chores_for(exchange) if front.LEAVING else ():
            await in_thread(chore)
        release = await self.release(exchange, front.is_navigation(environ))
        stamps = stamps_for(exchange, release, start["status"], headers)
        if replaced := replaced_by(stamps):
            raw = [pair for pair in raw if pair[0].decode().lower() not in replaced]
        if "HTTP_PWA_BACKGROUND" in environ:
            raw = self.without_renewal(exchange, raw)
        status = 200 if REDIRECT in stamps else start["status"]
        return {**start, "status": status, "headers": raw + encoded(stamps)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or EXCHANGE in scope:
            return await self.app(scope, receive, send)
        exchange = AsgiExchange(scope, self.session_cookie)
        if front.has_worker_referer(exchange.environ):
            scope["headers"] = [p for p in scope["headers"] if p[0] != b"referer"]

        async def send_stamped(message: Message) -> None:
            if message["type"] == "http.response.start":
                # They may come as an iterator, which can be read only once.
                message["headers"] = list(message.get("headers", ()))
                try:
                    message = await self.stamped(exchange, message)
                except Exception as error:  # noqa: BLE001 - the answer must still go
                    report_internal(error)
            await send(message)

        try:
            if not front.may_be_ours(exchange.path):
                await self.wrapped(scope, receive, send_stamped)
            elif exchange.path in front.ROUTES:
                await self.answer_route(exchange, receive, send)
            elif reply := await self.answer_early(exchange):
                await send_reply(send, reply)
            else:
                await self.wrapped(scope, receive, send_stamped)
        finally:
            # They refer to each other, which would leave both to the collector.
            exchange.scope = {}


class Inner:
    """Behind all the app's middleware, where the session is loaded."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        exchange: AsgiExchange | None = scope.get(EXCHANGE)
        if exchange is None or exchange.arrived:
            return await self.app(scope, receive, send)
        exchange.arrived, exchange.scope = True, scope
        if exchange.path in front.ROUTES:
            return await send_reply(send, Reply(204, {}))
        if exchange.before_view and (reply := await exchange.before_view()):
            return await send_reply(send, reply)
        session = scope.get("session")
        # An add-on's session may be loaded only on demand.
        if not isinstance(session, dict):
            return await self.app(scope, receive, send)
        if "HTTP_PWA_BACKGROUND" not in exchange.environ:
            if not FLASH_KEYS.isdisjoint(session):
                exchange.flashes = waiting_in(session)
            return await self.app(scope, receive, send)
        waiting = waiting_in(session)

        async def send_restored(message: Message) -> None:
            if message["type"] == "http.response.start":
                put_in_place(waiting, scope["session"])
            await send(message)

        exchange.holds_flashes = bool(waiting)
        put_in_place({}, session)
        try:
            await self.app(scope, receive, send_restored)
        except Exception:
            # Middleware may yet answer for it, and the session be saved.
            put_in_place(waiting, scope["session"])
            raise
