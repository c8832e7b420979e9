"""All that the server remembers: results shared by its visitors, which may vanish at any moment.

Each result is worked out once, in a thread of its own, however many ask for it, and is given up
when no one is waiting any more. A browser has no threads, so there whoever asks does the work.
"""

import gc
import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FunctionType, ModuleType
from typing import Any, Generic, TypeVar

from fisher_core.algorithms.state import snapshot_of
from fisher_core.errors import MarketError
from fisher_core.teaching.recording import Progress, Recording, no_progress

T = TypeVar("T")

MOST_BYTES, MOST_ENTRIES = 200_000_000, 400

BYTES_PER_STEP, BYTES_PER_PRICE = 4000, 150
"""A run shares so much between its steps that a sample of them says little of its size."""

FORGOTTEN_AFTER = 2.0
"""Seconds without anyone waiting, after which a job is given up."""

LONGEST_TURN = 60.0
"""Seconds for which one large market may keep others waiting."""


class Busy(MarketError):
    """A refusal that holds only for now, and so is not remembered."""


class _GivenUp(Exception):
    pass


class _Holding(threading.local):
    """The turns that this thread has: each one's queue, and when its time is up."""

    def __init__(self) -> None:
        self.turns: list[tuple[list[object], float]] = []


class Job(Generic[T]):
    """One result, or the work towards it."""

    _value: T

    def __init__(self) -> None:
        self.share, self.doing = 0.0, "Working"
        self.size = 0
        self._error: Exception | None = None
        self._done = threading.Event()
        self._wanted_until = time.monotonic() + FORGOTTEN_AFTER

    def wait(self, seconds: float) -> bool:
        self._wanted_until = max(self._wanted_until, time.monotonic() + seconds + FORGOTTEN_AFTER)
        return self._done.wait(seconds)

    def result(self) -> T:
        if isinstance(self._error, MarketError):
            raise type(self._error)(*self._error.args)  # a new one, which holds no old frames
        if self._error:
            raise self._error
        return self._value


class Cache:
    def __init__(self, most_bytes: int = MOST_BYTES, most_entries: int = MOST_ENTRIES) -> None:
        self.inline = sys.platform == "emscripten"
        self._most_bytes, self._most_entries = most_bytes, most_entries
        self._jobs: OrderedDict[Hashable, Job[Any]] = OrderedDict()
        self._lock = threading.Lock()
        self._queues: dict[str, list[object]] = {}
        self._holding = _Holding()

    def start(
        self, key: Hashable, make: Callable[[Progress], T], progress: Progress = no_progress
    ) -> Job[T]:
        """Inline, the job is done when this returns, and `progress` has been told of it."""
        with self._lock:
            if new := key not in self._jobs:
                self._jobs[key] = Job()
            self._jobs.move_to_end(key)
            job = self._jobs[key]
            job.wait(0)
        if new and self.inline:
            self._work(key, job, make, progress)
        elif new:
            arguments = key, job, make, partial(self._report, key, job)
            threading.Thread(target=self._work, args=arguments, daemon=True).start()
        return job

    def get(
        self, key: Hashable, make: Callable[[Progress], T], progress: Progress = no_progress
    ) -> T:
        while not (job := self.start(key, make, progress)).wait(0.1):
            progress(job.share, job.doing)
        return job.result()

    def has(self, key: Hashable) -> bool:
        """Whether the result is ready."""
        job = self._jobs.get(key)
        return job is not None and job._done.is_set() and job._error is None

    @contextmanager
    def in_turn(self, kind: str, progress: Progress) -> Iterator[None]:
        """For work that takes much memory: one of each kind at a time, so that memory has a cap.

        First come, first served, and a job that keeps others waiting too long is ended.
        """
        queue, ticket = self._queues.setdefault(kind, []), object()
        queue.append(ticket)
        try:
            while queue[0] is not ticket:
                progress(0, "Waiting for another visitor's large market")
                time.sleep(0.05)
            self._holding.turns.append((queue, time.monotonic() + LONGEST_TURN))
            try:
                yield
            finally:
                self._holding.turns.pop()
        finally:
            queue.remove(ticket)

    def _report(self, key: Hashable, job: Job[T], share: float, doing: str) -> None:
        job.share, job.doing = share, doing
        if any(len(queue) > 1 and time.monotonic() > end for queue, end in self._holding.turns):
            raise Busy(
                "Others are waiting for this server, and this market has had its turn. "
                "Try again later, or run fisher-market app on your own computer."
            )
        if time.monotonic() > job._wanted_until:
            with self._lock:
                if time.monotonic() > job._wanted_until:
                    del self._jobs[key]
                    raise _GivenUp

    def _work(
        self, key: Hashable, job: Job[T], make: Callable[[Progress], T], progress: Progress
    ) -> None:
        try:
            job._value = make(progress)
            job.size = size_in_bytes(job._value)
        except _GivenUp:
            return
        except MarketError as error:  # a refusal is an answer too, and worth remembering
            job._error = error.with_traceback(None)
        except Exception as error:
            job._error = error
        with self._lock:
            if isinstance(job._error, Busy) or not isinstance(job._error, MarketError | None):
                del self._jobs[key]
            else:
                self._jobs.move_to_end(key)
            job._done.set()
            self._trim(spare=key)

    def _trim(self, spare: Hashable) -> None:
        """Forget the results that were asked for longest ago."""
        held = sum(job.size for job in self._jobs.values())
        for key, job in list(self._jobs.items()):
            if held <= self._most_bytes and len(self._jobs) <= self._most_entries:
                return
            if job._done.is_set() and key != spare:
                held -= self._jobs.pop(key).size


def size_in_bytes(value: object, seen: set[int] | None = None, depth: int = 12) -> int:
    """An estimate, which looks at a few of a long collection's members."""
    if isinstance(value, Recording):
        prices = snapshot_of(value.events[len(value.events) // 2].state).prices
        digits = sum(price.denominator.bit_length() for price in prices) // 4
        return len(value.events) * (BYTES_PER_STEP + BYTES_PER_PRICE * len(prices) + digits)
    seen = set() if seen is None else seen
    if id(value) in seen or not depth or isinstance(value, type | ModuleType | FunctionType):
        return 0
    seen.add(id(value))
    parts = gc.get_referents(value)
    sample = parts[:: len(parts) // 8 | 1] if len(parts) > 24 else parts
    inside = sum(size_in_bytes(part, seen, depth - 1) for part in sample)
    return sys.getsizeof(value) + inside * len(parts) // max(len(sample), 1)


shared = Cache()
