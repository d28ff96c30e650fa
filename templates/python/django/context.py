"""Django's requests and responses, as the core needs them."""

from __future__ import annotations

from typing import Any

from django.conf import settings
from django.http import HttpResponse

from .credentials import credentials_in
from .exchange import Exchange, Reply
from .flash import used_messages
from .guesses import telling_cookies
from .headers import PRIVATE_CACHING, Headers, caching_of
from .identity import own_cookies


class DjangoExchange(Exchange):
    # Whether the answer's body is yet to be made.
    streams = False

    def read(self, limit: int) -> bytes:
        return bytes(self.request.read(limit))

    def is_static(self) -> bool:
        url = settings.STATIC_URL
        return bool(url) and url != "/" and self.request.path.startswith(url)

    def used_flashes(self) -> bool:
        return used_messages(self.request)

    def will_be_shared(self, headers: Headers) -> bool:
        """The page cache may be listed before us, and adds `max-age` afterwards."""
        missed_cache = getattr(self.request, "_cache_update_cache", False)
        return missed_cache and not PRIVATE_CACHING.search(caching_of(headers))

    def is_impersonal(self, headers: Headers) -> bool:
        """Django says `Vary: Cookie` of whatever was made from the session."""
        vary = headers.get("vary", "").lower()
        return not (
            self.streams
            or "cookie" in vary
            or "*" in vary
            or self.environ.get("REMOTE_USER")
            or credentials_in(self.environ)
            or telling_cookies(self.environ, own_cookies())
        )


def response_for(reply: Reply) -> HttpResponse:
    return HttpResponse(reply.body, status=reply.status, headers=reply.headers)


def load_viewer(request: Any) -> None:
    """For our own URLs and the outbox's writes, where knowing is worth a query."""
    if hasattr(request, "session"):
        request.session.keys()
    getattr(getattr(request, "user", None), "is_authenticated", None)
