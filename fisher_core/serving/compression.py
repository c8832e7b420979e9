"""Serves files that never change, each compressed once for all visitors.

Streamlit sends its scripts uncompressed: three times the bytes, for a whole room on one Wi-Fi.
"""

import asyncio
import gzip
import re
from collections.abc import Mapping
from pathlib import Path

from starlette.datastructures import Headers
from starlette.responses import FileResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

TYPES = {".js": "application/javascript", ".css": "text/css"}
"""What is worth compressing. Fonts and pictures are compressed already."""

GZIPPED = {"Content-Encoding": "gzip", "Vary": "Accept-Encoding"}

_FOR_GOOD = {"Cache-Control": "public, immutable, max-age=31536000"}
"""Each address holds a hash or the version of its file."""

_ACCEPTS_GZIP = re.compile(r"(?:^|,)\s*gzip\s*(?:$|,|;\s*q=(?:1|0\.0*[1-9]))", re.IGNORECASE)


class CompressedFiles:
    """ASGI middleware. It answers for `files`, each under its path, and passes on the rest.

    The files that the text of `first_page` names are compressed at once, and the others on demand.
    """

    def __init__(self, app: ASGIApp, files: Mapping[str, Path], first_page: str = "") -> None:
        self._app, self._files = app, files
        self._ready = {f: _compress(f) for f in files.values() if f.name in first_page}
        self._locks = {file: asyncio.Lock() for file in files.values()}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        file = self._files.get(scope["path"]) if scope.get("method") == "GET" else None
        if file is None:
            return await self._app(scope, receive, send)
        response: Response = FileResponse(
            file, headers=_FOR_GOOD, media_type=TYPES.get(file.suffix)
        )
        if file.suffix in TYPES and takes_gzip(Headers(scope=scope)):
            async with self._locks[file]:
                if file not in self._ready:
                    self._ready[file] = await asyncio.to_thread(_compress, file)
            response = Response(self._ready[file], 200, _FOR_GOOD | GZIPPED, TYPES[file.suffix])
        return await response(scope, receive, send)


def files_in(folder: Path, prefix: str) -> dict[str, Path]:
    files = (file for file in folder.rglob("*") if file.suffix in TYPES)
    return {f"{prefix}/{file.relative_to(folder).as_posix()}": file for file in files}


def takes_gzip(headers: Headers) -> bool:
    return "range" not in headers and bool(_ACCEPTS_GZIP.search(headers.get("accept-encoding", "")))


def _compress(file: Path) -> bytes:
    return gzip.compress(file.read_bytes(), compresslevel=6, mtime=0)
