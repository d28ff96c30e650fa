"""What pwa.config.json says to the server."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .faults import report_fault

RUNTIME_DIR = Path(__file__).resolve().parent
PWA_DIR = RUNTIME_DIR.parent
_BASE = "/"
_ROOT = ".."

# Stands in for a server.json that cannot be read: enough to answer the workers that
# are already installed.
NO_SETTINGS: dict[str, Any] = {
    "base": _BASE,
    "root": _ROOT,
    "folders": [],
    "budget": 0,
    "onlyNamed": False,
    "shell": [],
    "signedIn": False,
    "push": {"hosts": []},
}


def report_missing(name: str) -> None:
    report_fault(
        "files",
        f"pwa/{name} is missing or damaged, so the app may not work offline. Run"
        ' "pwa-scaffold generate", and deploy the whole pwa folder with the app. A'
        " wheel needs it listed as package data.",
    )


def read_json(name: str, fits: Callable[[Any], bool]) -> Any:
    """None, with a warning, if the file is missing or is not what `fits` expects."""
    with suppress(Exception):
        value = json.loads((RUNTIME_DIR / name).read_text(encoding="utf-8"))
        if fits(value):
            return value
    report_missing(f"runtime/{name}")
    return None


def _are_settings(value: dict[str, Any]) -> bool:
    patterns = [f[key] for f in value["folders"] for key in ("include", "exclude")]
    for pattern in [*patterns, value.get("outbox", {}).get("routes", "")]:
        re.compile(pattern)
    kinds = {"base": str, "root": str, "shell": list}
    return all(isinstance(value[key], kind) for key, kind in kinds.items())


def read_settings() -> dict[str, Any] | None:
    settings: dict[str, Any] | None = read_json("server.json", _are_settings)
    return settings


SETTINGS = read_settings() or NO_SETTINGS
BASE: str = SETTINGS["base"]
PROJECT_ROOT: Path = (PWA_DIR / SETTINGS["root"]).resolve()
