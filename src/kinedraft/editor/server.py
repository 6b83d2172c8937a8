"""Starting and stopping the editor's server."""

from __future__ import annotations

import errno
import os
import secrets
import socket
from collections.abc import Callable
from contextlib import closing, suppress

from kinedraft.editor.folder import Folder
from kinedraft.editor.pool import JobPool
from kinedraft.errors import InputError

_HOST = "127.0.0.1"
# A browser keeps unsaved text for each port, so the same one is taken whenever it is free.
_USUAL_PORTS = range(8642, 8662)


def serve(source: str | None, port: int | None, announce: Callable[[str], None]) -> None:
    """Run until interrupted. `announce` is told the address, once a browser can connect to it."""
    folder, token = Folder(source), secrets.token_urlsafe(18)
    with _listening(port) as listener, closing(JobPool()) as pool:
        host = f"{_HOST}:{listener.getsockname()[1]}"
        announce(f"http://{host}/{token}/")

        # Imported only now, while the browser and the pool are starting.
        import uvicorn

        from kinedraft.editor.guard import Guard
        from kinedraft.editor.routes import application

        settings = uvicorn.Config(
            Guard(application(folder, pool, token), host, token),
            http="h11",
            ws="none",
            lifespan="off",
            log_level="critical",
            proxy_headers=False,
            timeout_graceful_shutdown=1,
        )
        uvicorn.Server(settings).run([listener])


def _listening(port: int | None) -> socket.socket:
    for usual in _USUAL_PORTS if port is None else ():
        with suppress(OSError):
            return _bound(usual)
    try:
        return _bound(port or 0)
    except OSError as error:
        cause = (
            "is in use"
            if error.errno == errno.EADDRINUSE
            else f"cannot be used: {os.strerror(error.errno or 0)}"
        )
        remedy = "Choose another, or give --port 0 for any free one."
        raise InputError(f"port {port} {cause}.", remedy, key="--port") from None


def _bound(port: int) -> socket.socket:
    listener = socket.create_server((_HOST, port))
    # Otherwise a reply sent in two pieces waits 40 ms between them.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
