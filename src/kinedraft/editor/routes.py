"""What the server answers: the page's own files, the folder, and the jobs."""

from __future__ import annotations

import asyncio
import base64
import json
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.routing import Mount, Route

from kinedraft import limits
from kinedraft.editor.folder import ChangedOnDisk, Folder
from kinedraft.editor.pool import JobPool
from kinedraft.errors import InputError
from kinedraft.export import web
from kinedraft.files import decoded

_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".ttf": "font/ttf"}
_REQUEST_BYTES = 7 * limits.PROBLEM_BYTES  # JSON may spell one byte with six
_UNNAMED = "mechanism.toml"


class TooLarge(InputError):
    def __init__(self) -> None:
        super().__init__(
            f"the problem is too large: the limit is {limits.PROBLEM_BYTES / 1e6:g} MB.", "Shorten it."
        )


class NotARequest(InputError):
    def __init__(self) -> None:
        super().__init__("this is not a request that the editor makes.")


_STATUSES: dict[type, int] = {NotARequest: 400, ChangedOnDisk: 409, TooLarge: 413}


def application(folder: Folder, pool: JobPool, token: str) -> Starlette:
    assets = _assets()
    # Otherwise the browser learns of each module only when it has read the one that imports it.
    preloads = ", ".join(f"<{name}>; rel=modulepreload" for name in assets if name.endswith(".js"))
    actions: dict[str, Callable[..., object]] = {
        "start": folder.start,
        "names": folder.names,
        "open": folder.open,
        "save": folder.save,
        "decode": _decode,
    }

    async def asset(request: Request) -> Response:
        path = assets.get(request.path_params["name"] or "index.html")
        if path is None:
            return Response(status_code=404)
        headers = {"Link": preloads} if path.suffix == ".html" else {}
        return Response(path.read_bytes(), headers=headers, media_type=_TYPES[path.suffix])

    async def font(request: Request) -> Response:
        from kinedraft.page.faces import dejavu

        style = {"regular": "", "italic": "-Oblique", "bold": "-Bold"}.get(request.path_params["style"], "")
        return FileResponse(dejavu().with_stem(dejavu().stem + style), media_type=_TYPES[".ttf"])

    async def file_action(request: Request) -> Response:
        arguments = await _arguments(request)
        try:
            return JSONResponse(await asyncio.to_thread(actions[request.path_params["name"]], **arguments))
        except (KeyError, TypeError, AttributeError):
            raise NotARequest from None

    async def job(request: Request) -> Response:
        arguments = await _arguments(request)
        text, path = arguments.pop("text", ""), folder.file(arguments.pop("file", None) or _UNNAMED)
        return await _while_wanted(request, pool, (request.path_params["name"], text, path, arguments))

    routes = [
        Route("/files/{name}", file_action, methods=["POST"]),
        Route("/jobs/{name}", job, methods=["POST"]),
        Route("/fonts/{style}.ttf", font),
        Route("/{name:path}", asset),
    ]
    handlers = {InputError: _refused, ClientDisconnect: lambda *_: Response(status_code=400)}
    return Starlette(routes=[Mount(f"/{token}", routes=routes)], exception_handlers=handlers)  # type: ignore[arg-type]


def _assets() -> dict[str, Path]:
    folders = {"": Path(__file__).with_name("web"), "motion/": Path(web.__file__).with_name("motion")}
    return {
        prefix + path.relative_to(folder).as_posix(): path
        for prefix, folder in folders.items()
        for path in folder.rglob("*")
        if path.suffix in _TYPES
    }


async def _arguments(request: Request) -> dict[str, Any]:
    body = bytearray()
    async for piece in request.stream():
        body += piece
        if len(body) > _REQUEST_BYTES:
            raise TooLarge
    try:
        arguments: dict[str, Any] = json.loads(body)
        size = len(arguments.get("text", "").encode())
    except (ValueError, AttributeError, RecursionError):
        raise NotARequest from None
    if size > limits.PROBLEM_BYTES:
        raise TooLarge
    return arguments


async def _while_wanted(request: Request, pool: JobPool, job: tuple[Any, ...]) -> Response:
    """The page hangs up on a request as soon as it has made a newer one."""
    unwanted = threading.Event()
    hung_up = asyncio.ensure_future(request.receive())
    hung_up.add_done_callback(lambda _: unwanted.set())
    try:
        reply = await asyncio.wrap_future(pool.submit(job, unwanted))
    finally:
        hung_up.cancel()
    if reply is None:
        return JSONResponse({"cause": "the work was stopped before it ended.", "remedy": "Try again."}, 503)
    return Response(reply[1], reply[0], media_type="application/json")


def _decode(name: str, data: str) -> dict[str, Any]:
    """A file from anywhere, which the user has handed to the page."""
    try:
        content, notices = base64.b64decode(data), list[str]()
    except ValueError:
        raise NotARequest from None
    if len(content) > limits.PROBLEM_BYTES:
        raise TooLarge
    return {"text": decoded(content, Path(name), notices), "notices": notices}


def _refused(_: Request, error: InputError) -> Response:
    reply = {"key": error.file, "cause": error.cause, "remedy": error.remedy}
    return JSONResponse(reply, _STATUSES.get(type(error), 422))
