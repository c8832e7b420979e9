"""Server-sent events to the open pages of this process, and the queues in which requests wait."""

import asyncio
import json
import logging
import time
from collections import Counter
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from fisher_core.classroom.news import Listener, news_for, note_present
from fisher_core.classroom.store import Store, StoreError
from fisher_core.classroom.turns import TURNS_A_SECOND

LOOK_EVERY = 0.1
"""Seconds between looks at the store. A burst of answers thus costs the projector one screen."""

BEAT = 10
"""Seconds between signs of life, to the browser and to the store. `link.js` waits for 2.5 beats."""

SETTLED = 1
"""Seconds for which a page must stay open to count as present."""


class _Stream:
    """Only the latest screen waits, so a slow phone takes no more memory than a quick one."""

    def __init__(self) -> None:
        self.opened, self.noted, self.over = time.monotonic(), False, False
        self.waiting, self.ready = b"", asyncio.Event()

    def put(self, event: bytes) -> None:
        self.waiting, self.over = event, self.over or not event
        self.ready.set()


class Streams:
    def __init__(self, store: Callable[[], Store], addresses: Callable[[str], Sequence[str]]):
        self._store, self._addresses = store, addresses
        self._open: dict[Listener, _Stream] = {}
        self._threads = ThreadPoolExecutor(2, "class news")  # never behind the waiting writers
        self._tasks: list[asyncio.Task[None]] = []
        self._closed = False

    async def events(self, listener: Listener) -> AsyncIterator[bytes]:
        """Each screen of a page, until it is in no class or the server stops."""
        stream = self._open[listener] = _Stream()
        self._tasks = self._tasks or [asyncio.create_task(f()) for f in (self._tell, self._note)]
        try:
            while not (stream.over or self._closed):
                await stream.ready.wait()
                stream.ready.clear()
                event, stream.waiting = stream.waiting, b""
                yield event or b":\n\n"
        finally:
            del self._open[listener]
            while self._tasks and not self._open:
                self._tasks.pop().cancel()

    def close(self) -> None:
        """The server waits for every response to end before it stops."""
        self._closed = True
        for stream in self._open.values():
            stream.ready.set()

    async def _tell(self) -> None:
        loop = asyncio.get_running_loop()
        while True:
            listeners = list(self._open)
            try:
                events = await loop.run_in_executor(self._threads, self._read, listeners)
            except Exception as error:  # the pages then ask, and are told what is wrong
                if not isinstance(error, StoreError):
                    logging.getLogger(__name__).exception("The news of a class could not be read")
                events = dict.fromkeys(listeners, b"")
            for listener, event in events.items():
                if listener in self._open:
                    self._open[listener].put(event)
            await asyncio.sleep(LOOK_EVERY)

    def _read(self, listeners: Sequence[Listener]) -> dict[Listener, bytes]:
        return {
            listener: f"data: {json.dumps(reply)}\n\n".encode() if reply["screen"] else b""
            for listener, reply in news_for(self._store(), listeners, self._addresses).items()
        }

    async def _note(self) -> None:
        loop, last_beat = asyncio.get_running_loop(), time.monotonic()
        while True:
            await asyncio.sleep(SETTLED)
            now = time.monotonic()
            if is_beat := now - last_beat >= BEAT:
                last_beat = now
            due = {
                listener: stream
                for listener, stream in self._open.items()
                if now - stream.opened >= SETTLED and (is_beat or not stream.noted)
            }
            for stream in due.values():
                stream.noted = True
                if is_beat:
                    stream.ready.set()
            if due:
                arguments = self._store(), due, BEAT * is_beat
                with suppress(StoreError):
                    await loop.run_in_executor(self._threads, note_present, *arguments)


class Queues:
    """Each queue lets one request through at a time, in the order of arrival."""

    def __init__(self) -> None:
        self._gates: dict[str, asyncio.Lock] = {}
        self._waiting: Counter[str] = Counter()

    async def wait(self, queue: str, has_left: Callable[[], Awaitable[bool]]) -> bool:
        """False if the browser left meanwhile. Then its turn takes no time."""
        self._waiting[queue] += 1
        try:
            async with self._gates.setdefault(queue, asyncio.Lock()):
                if await has_left():
                    return False
                await asyncio.sleep(1 / TURNS_A_SECOND)
                return True
        finally:
            self._waiting[queue] -= 1
            if not self._waiting[queue]:
                del self._waiting[queue], self._gates[queue]
