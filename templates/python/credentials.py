"""Finds the request headers, cookies apart, that may say who is asking."""

from __future__ import annotations

import re
from collections.abc import Mapping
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


@lru_cache(maxsize=1000)
def _is_credential(name: str) -> bool:
    is_header = name.startswith("HTTP_")
    return is_header and bool(CREDENTIAL.search(name)) and not IMPERSONAL.search(name)


def credentials_in(environ: Mapping[str, Any]) -> str:
    """Their values, or an empty string."""
    if environ.get("HTTP_AUTHORIZATION"):
        return str(environ["HTTP_AUTHORIZATION"])
    names = sorted(name for name in environ if _is_credential(name) and environ[name])
    return "\n".join(f"{name}: {environ[name]}" for name in names)
