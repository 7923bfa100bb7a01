"""Refusing other sites: a browser lets any page open a WebSocket to this computer, or post."""

from collections.abc import Awaitable, Callable
from typing import Any

App = Callable[[Any, Any, Any], Awaitable[None]]  # ASGI


def own_origin_only(app: App) -> App:
    async def guarded(scope: Any, receive: Any, send: Any) -> None:
        if _is_own(scope.get("headers", [])):
            await app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})  # before the handshake, this is a 403
        else:
            headers = [(b"content-type", b"text/plain")]
            await send({"type": "http.response.start", "status": 403, "headers": headers})
            await send({"type": "http.response.body", "body": b"Other sites are refused."})

    return guarded


def _is_own(headers: list[tuple[bytes, bytes]]) -> bool:
    """Held against Host, so that a forwarded port works. With no Origin, no page is asking."""
    host = dict(headers).get(b"host", b"").lower()
    allowed = (b"http://" + host, b"https://" + host)
    return all(value.lower() in allowed for name, value in headers if name == b"origin")
