"""For `pwa-scaffold push send`, which runs with no manage.py to set Django up."""

from __future__ import annotations

import os
import re
from contextlib import suppress

import django

from .settings import PWA_DIR

VARIABLE = "DJANGO_SETTINGS_MODULE"


def set_up() -> None:
    # Only a hooks file that uses settings or models needs this, and will say so.
    with suppress(Exception):
        scripts = (folder / "manage.py" for folder in PWA_DIR.parents)
        if script := next((each for each in scripts if each.is_file()), None):
            code = script.read_text(encoding="utf-8")
            if default := re.search(rf"{VARIABLE}\W+([\w.]+)['\"]", code):
                os.environ.setdefault(VARIABLE, default[1])
        django.setup()
