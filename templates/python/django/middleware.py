"""Django's middleware, under WSGI and ASGI."""

from __future__ import annotations

from typing import Any

from asgiref.sync import iscoroutinefunction, markcoroutinefunction, sync_to_async
from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from . import front
from .admin_site import restamp_admin
from .context import DjangoExchange, response_for
from .exchange import Reply, path_under_base
from .faults import report_internal
from .flash import hide_messages, holds_messages, keep_from_page_cache
from .own_views import TOKEN_PATH, answer_route, send_to_own_view
from .release import Releases
from .settings import BASE
from .stamps import REDIRECT, stamps_for
from .static_files import locate_static

# One for the process, since Django's test client makes new middleware for each test.
RELEASES = Releases(locate_static)


def _for_worker() -> dict[str, str]:
    return {"tokenUrl": BASE + TOKEN_PATH, "staticUrl": settings.STATIC_URL or ""}


def _unstamp(response: HttpResponseBase) -> None:
    """A page cache listed before us keeps the stamps that another request got."""
    for name in ("PWA-Viewer", "PWA-Cookie", "PWA-Flash-Waiting"):
        del response[name]
    timing = response.get("Server-Timing", "").split(", ")
    del response["Server-Timing"]
    if others := ", ".join(entry for entry in timing if entry != "pwa"):
        response["Server-Timing"] = others


class Steps:
    """What is done either way. `answer_early` and `leave` may block."""

    def __init__(self, get_response: Any) -> None:
        self.inner = get_response
        self.debug: bool = settings.DEBUG
        front.start(lambda: settings.SECRET_KEY)
        for wrap in front.WRAPPERS:
            self.inner = wrap(self.inner)
            self.process_view = self.inner.process_view

    def arrive(self, request: HttpRequest) -> DjangoExchange:
        environ = request.META
        if front.has_worker_referer(environ):
            del environ["HTTP_REFERER"]
        if "HTTP_PWA_BACKGROUND" in environ:
            hide_messages(request)
        return DjangoExchange(request, environ, path_under_base(request.path_info))

    def answer_early(self, exchange: DjangoExchange) -> HttpResponseBase | None:
        if front.is_data_folder(exchange.request.path_info):
            return response_for(Reply(404, {}))
        try:
            send_to_own_view(exchange)
            path = exchange.path
            release = RELEASES.current(self.debug, eager=path == "sw.js")
            reply = front.answer_early(exchange.environ, path, release, **_for_worker())
        except Exception as error:  # noqa: BLE001 - the app must still get it
            report_internal(error)
            return None
        if reply is None:
            return None
        keep_from_page_cache(exchange.request)
        return response_for(reply)

    def leave(
        self, exchange: DjangoExchange, response: HttpResponseBase
    ) -> HttpResponseBase:
        if exchange.path in front.ROUTES:
            keep_from_page_cache(exchange.request)
            return answer_route(exchange, response)
        try:
            for chore in front.chores_for(exchange) if front.LEAVING else ():
                chore()
            self.stamp(exchange, response)
        except Exception as error:  # noqa: BLE001 - the app's answer must still go
            report_internal(error)
        return response

    def stamp(self, exchange: DjangoExchange, response: Any) -> None:
        request, environ = exchange.request, exchange.environ
        # Going through its methods would double the time that we add to a request.
        store: dict[str, tuple[str, str]] = response.headers._store
        if "pwa-release" in store:
            _unstamp(response)
        headers = {name: pair[1] for name, pair in store.items()}
        exchange.streams = response.streaming
        if "HTTP_PWA_BACKGROUND" in environ and holds_messages(request):
            exchange.holds_flashes = True
            keep_from_page_cache(request)
        eager = self.debug and front.is_navigation(environ)
        release = RELEASES.current(self.debug, eager)
        stamps = stamps_for(exchange, release, response.status_code, headers)
        # Every AdminSite has this app name, whatever its own name and URL.
        if request.resolver_match and "admin" in request.resolver_match.app_names:
            restamp_admin(request, stamps)
        if REDIRECT in stamps:
            response.status_code = 200
            del response["Location"]
        if "server-timing" in headers and "Server-Timing" in stamps:
            stamps["Server-Timing"] = f"{headers['server-timing']}, pwa"
        for pair in stamps.items():
            store[pair[0].lower()] = pair


class SyncMiddleware(Steps):
    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        exchange = self.arrive(request)
        if front.may_be_ours(exchange.path):
            early = self.answer_early(exchange)
            if early is not None:
                return early
        return self.leave(exchange, self.inner(request))


class AsyncMiddleware(Steps):
    async def __call__(self, request: HttpRequest) -> HttpResponseBase:
        exchange = self.arrive(request)
        if front.may_be_ours(exchange.path):
            early = await sync_to_async(self.answer_early)(exchange)
            if early is not None:
                return early
        # In the request's own thread, where the hooks file may use the database.
        return await sync_to_async(self.leave)(exchange, await self.inner(request))


def middleware_for(get_response: Any) -> Any:
    if iscoroutinefunction(get_response):
        return markcoroutinefunction(AsyncMiddleware(get_response))
    return SyncMiddleware(get_response)
