"""Finds the request headers, cookies apart, that may say who is asking."""

from __future__ import annotations

import base64
import re
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

CREDENTIAL = re.compile(
    r"AUTH(?!ORITY)|TOKEN|JWT|BEARER|SESSION|CREDENTIAL|PASSW"
    r"|(API|ACCESS|APP|CLIENT|SECRET)_?(KEY|SECRET)|(REMOTE|FORWARDED)_(USER|EMAIL)"
    r"|^HTTP_X_USER(_?(ID|NAME|EMAIL))?$"
)
# Tokens that name no person: against forgery or robots, or added to every request by
# the host.
IMPERSONAL = re.compile(
    r"[CX]SRF|VERIFICATION_?TOKEN|AUTHENTICITY|CAPTCHA|^HTTP_(SEC|X_VERCEL|X_AMZ)_"
)


def _is_credential(name: str) -> bool:
    is_header = name.startswith("HTTP_")
    return is_header and bool(CREDENTIAL.search(name)) and not IMPERSONAL.search(name)


@lru_cache(maxsize=128)
def _credentials_among(names: tuple[str, ...]) -> list[str]:
    """Each browser sends the same few lists of names, so this seldom runs."""
    return sorted(filter(_is_credential, names))


def credentials_in(environ: Mapping[str, Any]) -> str:
    """Their values, or an empty string."""
    if environ.get("HTTP_AUTHORIZATION"):
        return str(environ["HTTP_AUTHORIZATION"])
    names = _credentials_among(tuple(environ))
    if not names:
        return ""
    return "\n".join(f"{name}: {environ[name]}" for name in names if environ[name])


def name_in(authorization: str) -> str:
    """The user's name under HTTP's Basic or Digest scheme, or an empty string."""
    scheme, _, rest = authorization.partition(" ")
    if scheme.lower() == "basic":
        with suppress(ValueError):
            return base64.b64decode(rest).decode().partition(":")[0]
    name = re.search(r'\busername="?([^",]*)', rest)
    return name[1] if name and scheme.lower() == "digest" else ""
