"""Add at any place among the others: `app.add_middleware(PwaMiddleware)`."""

from __future__ import annotations

import logging

from starlette.types import ASGIApp, Receive, Scope, Send


class PwaMiddleware:
    """Loads the rest only now, so that the app and hooks.py can import each other."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self._handle = app
        try:
            from .placement import Placement

            self._handle = Placement(self)
        except Exception as error:  # noqa: BLE001 - the app must still start
            logging.getLogger("pwa").warning(
                "pwa: the code in the pwa folder cannot be loaded, so the app runs"
                ' without it. Mend hooks.py or run "pwa-scaffold generate", and deploy'
                " the whole folder: %r",
                error,
            )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await self._handle(scope, receive, send)
