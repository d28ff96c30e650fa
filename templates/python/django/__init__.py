"""List `PwaMiddleware` first in MIDDLEWARE."""

from __future__ import annotations

import logging
from typing import Any

from django.core.exceptions import MiddlewareNotUsed


class PwaMiddleware:
    """Loads the rest only now, so that models and hooks.py can import each other."""

    sync_capable = True
    async_capable = True

    def __new__(cls, get_response: Any) -> Any:
        try:
            from .middleware import middleware_for

            return middleware_for(get_response)
        except Exception as error:
            logging.getLogger("pwa").warning(
                "pwa: the code in the pwa folder cannot be loaded, so the app runs"
                ' without it. Mend hooks.py or run "pwa-scaffold generate", and deploy'
                " the whole folder: %r",
                error,
            )
            raise MiddlewareNotUsed from error
