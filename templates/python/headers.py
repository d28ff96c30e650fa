"""Reads a response's headers."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

# By lower-case name.
Headers = dict[str, str]

FOR_PROXIES = re.compile(r"cdn-cache-control$|^surrogate-control$|^x-accel-expires$")
# `private="Set-Cookie"` withholds that header alone.
PRIVATE_CACHING = re.compile(r"private(?!=)")


def by_name(pairs: Iterable[tuple[str, str]]) -> Headers:
    headers: Headers = {}
    for given, value in pairs:
        name = given.lower()
        headers[name] = f"{headers[name]}, {value}" if name in headers else value
    return headers


def caching_of(headers: Headers) -> str:
    return headers.get("cache-control", "").lower()


@lru_cache(maxsize=128)
def _any_for_proxies(names: tuple[str, ...]) -> bool:
    return any(FOR_PROXIES.search(name) for name in names)


def shared_cache_may_keep(headers: Headers) -> bool:
    caching = caching_of(headers)
    if "public" in caching or "s-maxage" in caching or _any_for_proxies(tuple(headers)):
        return True
    if "max-age" not in caching and not headers.get("expires"):
        return False
    return "no-store" not in caching and not PRIVATE_CACHING.search(caching)
