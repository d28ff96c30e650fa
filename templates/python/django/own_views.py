"""Takes those of our URLs that need the session through the app's middleware."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.middleware.csrf import get_token
from django.urls import get_resolver, re_path
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie

from . import front
from .context import DjangoExchange, load_viewer, response_for
from .flash import hide_messages

# A page may have no token in it, and the cookie may be HttpOnly or have any name.
TOKEN_PATH = "pwa/csrf"
# In META: that no middleware turned the request away.
ARRIVED = "pwa.arrived"


@never_cache
@ensure_csrf_cookie
def _give_token(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"token": get_token(request)})


def _load_viewer(request: Any) -> HttpResponse:
    load_viewer(request)
    request.META[ARRIVED] = True
    if hasattr(request, "session") and not request.session.modified:
        # SESSION_SAVE_EVERY_REQUEST would keep an idle session alive.
        request.session.save = lambda *_args, **_options: None
    return HttpResponse(status=204)


@lru_cache(maxsize=8)
def _urlconf(view: Any, app_urls: Any) -> tuple[Any, ...]:
    """The app's URLs stay behind ours, since middleware may reverse them."""
    view.csrf_exempt, view.login_required = True, False
    return (re_path("", view), *app_urls.url_patterns)


def send_to_own_view(exchange: DjangoExchange) -> None:
    request = exchange.request
    if exchange.path in front.ROUTES:
        request.urlconf = _urlconf(_load_viewer, get_resolver())
        if "HTTP_PWA_BACKGROUND" not in exchange.environ:
            hide_messages(request)
    # Another origin cannot send this header unless the app's CORS rules allow it.
    elif exchange.path == TOKEN_PATH and "HTTP_PWA_BACKGROUND" in exchange.environ:
        request.urlconf = _urlconf(_give_token, get_resolver())


def answer_route(exchange: DjangoExchange, passed: HttpResponseBase) -> HttpResponse:
    """`passed` is what came back through the middleware, perhaps a gate's redirect."""
    request = exchange.request
    try:
        load_viewer(request)
        response = response_for(front.answer_route(exchange))
    except Exception as error:  # noqa: BLE001 - such as a session store's
        return response_for(front.route_failed(error))
    if ARRIVED in exchange.environ:
        # Middleware may have renewed a sign-in on the way.
        response.cookies = passed.cookies
        if hasattr(request, "session") and not request.session.modified:
            response.cookies.pop(settings.SESSION_COOKIE_NAME, None)
    return response
