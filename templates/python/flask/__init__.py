"""Register before anything else: `app.register_blueprint(pwa_blueprint)`."""

from __future__ import annotations

import logging
from typing import cast

from flask import Blueprint, Flask
from flask.blueprints import BlueprintSetupState

pwa_blueprint = Blueprint("pwa_scaffold", __name__)


def _install(state: BlueprintSetupState) -> None:
    app = cast(Flask, state.app)
    app.wsgi_app = Middleware(app)  # type: ignore[method-assign]


try:
    from .flash import hide_flashes
    from .middleware import Middleware
except Exception as error:  # noqa: BLE001 - a damaged file must not stop the app
    logging.getLogger("pwa").warning(
        "pwa: the code in the pwa folder cannot be loaded, so the app runs without it."
        ' Mend hooks.py or run "pwa-scaffold generate", and deploy the whole'
        " folder: %r",
        error,
    )
else:
    pwa_blueprint.before_app_request(hide_flashes)
    pwa_blueprint.record_once(_install)
