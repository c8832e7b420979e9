"""Serves a folder of files that never change, each compressed once for all visitors.

Streamlit sends its scripts uncompressed: three times the bytes, for a whole room on one Wi-Fi.
"""

import asyncio
import gzip
import re
from pathlib import Path

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

TYPES = {".js": "application/javascript", ".css": "text/css"}
"""What is worth compressing. Fonts and pictures are compressed already."""

_HEADERS = {
    "Content-Encoding": "gzip",
    "Vary": "Accept-Encoding",
    "Cache-Control": "public, immutable, max-age=31536000",  # each name holds a hash of its file
}
_ACCEPTS_GZIP = re.compile(r"(?:^|,)\s*gzip\s*(?:$|,|;\s*q=(?:1|0\.0*[1-9]))", re.IGNORECASE)


class CompressedFiles:
    """ASGI middleware. It answers for the files of `folder` under `prefix`, and passes on the rest.

    The files that the text of `first_page` names are compressed at once, and the others on demand.
    """

    def __init__(self, app: ASGIApp, folder: Path, prefix: str, first_page: str = "") -> None:
        self._app = app
        self._files = {
            f"{prefix}/{file.relative_to(folder).as_posix()}": file
            for file in folder.rglob("*")
            if file.suffix in TYPES
        }
        self._ready = {f: _compress(f) for f in self._files.values() if f.name in first_page}
        self._locks = {file: asyncio.Lock() for file in self._files.values()}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        file = self._files.get(scope["path"]) if scope.get("method") == "GET" else None
        if file is None or not _takes_gzip(Headers(scope=scope)):
            await self._app(scope, receive, send)
            return
        async with self._locks[file]:
            if file not in self._ready:
                self._ready[file] = await asyncio.to_thread(_compress, file)
        response = Response(self._ready[file], headers=_HEADERS, media_type=TYPES[file.suffix])
        await response(scope, receive, send)


def _takes_gzip(headers: Headers) -> bool:
    return "range" not in headers and bool(_ACCEPTS_GZIP.search(headers.get("accept-encoding", "")))


def _compress(file: Path) -> bytes:
    return gzip.compress(file.read_bytes(), compresslevel=6, mtime=0)
