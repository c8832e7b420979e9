"""A live class's routes, beside Streamlit's.

    GET  class               a student's page, whole in one response
    GET  class/teaching.js   the teacher's page and the panel beside the player
    POST class/act           a request of `classroom/exchange.py`, and its reply
    POST class/events        the same request, and a reply as an event whenever its screen changes

A key travels in a request's body, so it is in no log, and no other site can send it.
"""

import asyncio
import gzip
import hashlib
import json
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache, lru_cache
from urllib.parse import urlsplit

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response, StreamingResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from fisher_core.classroom import exchange, scripts
from fisher_core.classroom.address import room_addresses
from fisher_core.classroom.codes import Brake
from fisher_core.classroom.news import Listener
from fisher_core.classroom.posing import UNREADABLE
from fisher_core.classroom.store import shared_store
from fisher_core.classroom.turns import MustWait
from fisher_core.errors import MarketError
from fisher_core.serving.compression import GZIPPED, takes_gzip
from fisher_core.serving.streams import Queues, Streams

LARGEST_REQUEST = 4_000_000
"""Bytes. The teacher's browser sends the market that is on the projector."""

_FRESH = {"Cache-Control": "no-store"}
_UNBUFFERED = _FRESH | {"X-Accel-Buffering": "no"}  # which nginx obeys


class Classroom:
    """What the routes share in one process."""

    def __init__(self, listening_host: str | None) -> None:
        self._listening_host = listening_host
        self._brake, self._queues = Brake(), Queues()
        self.streams = Streams(shared_store, self._addresses)
        # A teacher's request may wait for a long run, and must keep no answer waiting.
        self._threads = {True: ThreadPoolExecutor(4), False: ThreadPoolExecutor(8)}

    async def act(self, request: Request) -> Response:
        sent, client = await _read(request), request.client.host if request.client else ""
        host = exchange.Host(shared_store(), self._brake, client, self._addresses)
        loop, threads = asyncio.get_running_loop(), self._threads[sent.view == "phone"]
        while True:
            try:
                reply = await loop.run_in_executor(threads, exchange.reply_to, sent, host)
                return Response(json.dumps(reply), 200, _FRESH, "application/json")
            except MustWait as wait:
                if not await self._queues.wait(wait.turn.queue, request.is_disconnected):
                    raise ClientDisconnect from None
                host = host._replace(turns=[*host.turns, wait.turn])

    async def events(self, request: Request) -> Response:
        events = self.streams.events(Listener(await _read(request)))
        return StreamingResponse(events, 200, _UNBUFFERED, "text/event-stream")

    def _addresses(self, url: str) -> Sequence[str]:
        return _room_addresses(url, self._listening_host, int(time.monotonic()) // 15)


class ClassRoutes:
    """ASGI middleware, since Streamlit has a page at the same address as the students' one."""

    def __init__(self, app: ASGIApp, base: str, classroom: Classroom) -> None:
        self._app, self._root, self._classroom = app, f"{base}/class", classroom

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        response = None
        if scope["type"] == "http" and scope["path"].startswith(self._root):
            try:
                response = await self._respond(Request(scope, receive))
            except MarketError as error:
                response = Response(str(error), 400, _FRESH, "text/plain")
            except ClientDisconnect:
                return
        await (response or self._app)(scope, receive, send)

    async def _respond(self, request: Request) -> Response | None:
        query = request.query_params
        match request.method, request.scope["path"].removeprefix(self._root):
            case "GET", "" if "join" in query or not query:
                return _fixed(request, scripts.phones_page, "text/html")
            case "GET", "/":
                return Response(None, 307, {"Location": f"{self._root}?{query}".rstrip("?")})
            case "GET", "/teaching.js":
                return _fixed(request, scripts.teachers_script, "application/javascript")
            case "POST", "/act":
                return await self._classroom.act(request)
            case "POST", "/events":
                return await self._classroom.events(request)
        return None


async def _read(request: Request) -> exchange.Request:
    if request.headers.get("content-type") != "application/json":  # as no other site's form is
        raise MarketError("A class's request is JSON.")
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > LARGEST_REQUEST:
            raise MarketError("This market is too large for a class to follow.")
    try:
        sent = exchange.read_request(json.loads(body))
        _ = urlsplit(sent.url).port  # which checks the address
    except (ValueError, RecursionError):
        raise MarketError(UNREADABLE) from None
    return sent


def _fixed(request: Request, make: Callable[[], str], kind: str) -> Response:
    plain, packed, tag = _prepared(make)
    headers = {"Cache-Control": "no-cache", "ETag": tag}
    if request.headers.get("if-none-match") == tag:
        return Response(None, 304, headers)
    if takes_gzip(request.headers):
        return Response(packed, 200, headers | GZIPPED, kind)
    return Response(plain, 200, headers, kind)


@cache
def _prepared(make: Callable[[], str]) -> tuple[bytes, bytes, str]:
    plain = make().encode()
    return plain, gzip.compress(plain, mtime=0), f'W/"{hashlib.sha256(plain).hexdigest()[:20]}"'


@lru_cache(maxsize=32)
def _room_addresses(url: str, listening_host: str | None, _period: int) -> list[str]:
    """Looked up afresh in each period, since a laptop may join the room's network late."""
    return room_addresses(url, listening_host)
