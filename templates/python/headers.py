"""Reads a WSGI response's headers."""

from __future__ import annotations

import re

Headers = list[tuple[str, str]]

FOR_PROXIES = re.compile(r"cdn-cache-control$|^surrogate-control$|^x-accel-expires$")


def header(headers: Headers, wanted: str) -> str:
    return ", ".join(value for name, value in headers if name.lower() == wanted)


def without(headers: Headers, unwanted: str) -> Headers:
    return [pair for pair in headers if pair[0].lower() != unwanted]


def caching_of(headers: Headers) -> str:
    return header(headers, "cache-control").lower()


def shared_cache_may_keep(headers: Headers) -> bool:
    caching = caching_of(headers)
    for_proxies = any(FOR_PROXIES.search(name.lower()) for name, _ in headers)
    if for_proxies or "public" in caching or "s-maxage" in caching:
        return True
    # `private="Set-Cookie"` withholds that header alone.
    if re.search(r"private(?!=)|no-store", caching):
        return False
    return "max-age" in caching or bool(header(headers, "expires"))
