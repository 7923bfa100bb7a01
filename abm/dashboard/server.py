"""Serving the page: to this computer only, and with no request to any other."""

import contextvars
import errno
import os
import socket
import warnings
from collections.abc import Callable
from importlib import metadata, util
from typing import Any

from abm.dashboard import menu, saving
from abm.dashboard.origin import own_origin_only
from abm.dashboard.state import State
from abm.errors import InputError, Stopped
from abm.scenario.scenario import Scenario, Source
from abm.translation import regional, say

HOST = "127.0.0.1"
OPENING: dict[str, Any] = {}  # each visitor's first `state` and `language`; neither can be changed
_SOLARA = {
    "SOLARA_APP": "abm.dashboard.page:Page",
    "SOLARA_MODE": "production",
    "SOLARA_CHECK_HOOKS": "off",  # it would warn the user about Mesa's own code
    "SOLARA_TELEMETRY_MIXPANEL_ENABLE": "false",
    "SOLARA_TELEMETRY_SERVER_USER_ID": "none",
    # Scripts and fonts come from solara-assets. This is no address, so none can be fetched.
    "SOLARA_ASSETS_PROXY": "true",
    "SOLARA_ASSETS_CDN": "offline:",
    "SOLARA_THEME_SHOW_BANNER": "false",
    "SOLARA_THEME_TITLE": "Piracema",
    "SOLARA_THEME_LOADER": "plain",
    "SOLARA_KERNEL_CULL_TIMEOUT": "2h",  # a sleeping laptop keeps its settings this long
}


def serve(
    fishery: Scenario | Source = "araguari", port: int = 8765, tell: Callable[[str], None] = print
) -> None:
    """Serve the dashboard until Ctrl-C."""
    _check_extra()
    opening = saving.opened(fishery)
    OPENING.update(state=State.opening(opening), language=regional())
    with _listen(port) as listener:
        tell(say("Warming up the model. The first time, this takes up to a minute."))
        _warm_up(opening.scenario)
        os.environ.update(_SOLARA)  # Solara reads its settings on import
        warnings.filterwarnings("ignore", "Cookies with samesite=none")  # only for embedded pages
        import uvicorn
        from solara.server.app import ensure_apps_initialized
        from solara.server.starlette import app
        from starlette.middleware.trustedhost import TrustedHostMiddleware

        ensure_apps_initialized()
        app.add_middleware(TrustedHostMiddleware, allowed_hosts=[HOST, "localhost"])
        config = uvicorn.Config(
            own_origin_only(app),
            log_level="error",
            ws_max_size=2 * menu.MOST_BYTES,
            timeout_graceful_shutdown=2,
        )
        address = f"http://{HOST}:{listener.getsockname()[1]}"
        tell(say("Open {address} in a browser. Ctrl-C stops it.", address=address))
        # In a context of its own, or the command's language would overrule each visitor's.
        contextvars.Context().run(uvicorn.Server(config).run, [listener])


def _check_extra() -> None:
    assets = any(metadata.distributions(name="solara-assets"))
    if not (assets and util.find_spec("solara")):
        raise Stopped(
            "The dashboard is not installed. In Piracema's folder, run: {command}",
            command='pip install ".[dashboard]"',
        )


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            told = say("Port {port} is in use. Give another with --port.", port=port)
        else:
            told = say("Port {port} is not allowed. Give another with --port.", port=port)
        raise InputError(told) from None


def _warm_up(scenario: Scenario) -> None:
    """Compile now, so that no visitor waits for it."""
    from abm.model.run import run

    run(scenario, years=1, engine="agents")
