"""Tells a repeat from another write under the same key."""

from __future__ import annotations

import json
import re
from typing import TypedDict

from .outbox_fields import TEMPORARY_ID, Field
from .revisions import long_digest

TOKEN_NAME = re.compile(r"[cx]srf|(^|/)_token$|authenticity_token", re.IGNORECASE)


class Fingerprint(TypedDict):
    digest: str
    # The places of the fields that held a temporary id, and so may differ.
    loose: list[int]


def _comparable(fields: list[Field]) -> list[Field]:
    """In order of name, and without the CSRF token, which the worker renews."""
    kept = (field for field in fields if not TOKEN_NAME.search(field.name))
    return sorted(kept, key=lambda field: field.name)


def _digest_of(key: str, fields: list[Field], loose: set[int]) -> str:
    """The key is not stored, so a reader of the store cannot search for the text."""
    pairs = [(f.name, "" if at in loose else f.value) for at, f in enumerate(fields)]
    return long_digest(json.dumps([key, pairs]))


def fingerprint_of(key: str, given: list[Field] | None) -> Fingerprint | None:
    # A real id in a name would change the order too.
    if given is None or any(TEMPORARY_ID.search(field.name) for field in given):
        return None
    fields = _comparable(given)
    loose = [at for at, field in enumerate(fields) if field.temporary]
    return {"digest": _digest_of(key, fields, set(loose)), "loose": loose}


def is_another_body(key: str, known: Fingerprint, fields: list[Field] | None) -> bool:
    """In doubt it is the same write, which at worst is not applied twice."""
    if fields is None:
        return False
    return _digest_of(key, _comparable(fields), set(known["loose"])) != known["digest"]
