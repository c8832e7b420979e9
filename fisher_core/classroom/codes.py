"""The short codes of classes, and the brake on guessing them."""

import secrets
import threading
import time
from collections.abc import Callable, Collection

from fisher_core.classroom.limits import WRONG_CODES_A_BROWSER, WRONG_CODES_AN_ADDRESS
from fisher_core.classroom.turns import Turn, take
from fisher_core.errors import MarketError

LETTERS, LENGTH = "BCDFGHJKLMNPQRSTVWXZ", 6
"""No vowels, so that no code is a word, and nothing that looks like a digit."""


def new_code() -> str:
    return "".join(secrets.choice(LETTERS) for _ in range(LENGTH))


def read_code(text: str) -> str:
    """What was typed, without case, spaces or hyphens.

    >>> read_code(" bcd-fgh ")
    'BCDFGH'
    """
    return "".join(c for c in text[:100].upper() if c.isalnum())[: 2 * LENGTH]


class Brake:
    """Counts the wrong codes of the last minute. It is in memory, so guessing writes nothing."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._lock = clock, threading.Lock()
        self._wrong: dict[tuple[str, str], dict[str, float]] = {}

    def check(self, browser: str, address: str, code: str, turns: Collection[Turn]) -> None:
        """Call this before looking a code up: a guesser must not learn that one was right."""
        with self._lock:
            since = self._clock() - 60
            recent = {
                who: {code: when for code, when in codes.items() if when > since}
                for who, codes in self._wrong.items()
            }
            self._wrong = {who: codes for who, codes in recent.items() if codes}
            if len(self._wrong.get(("browser", browser), ())) >= WRONG_CODES_A_BROWSER:
                raise MarketError(
                    f"That was {WRONG_CODES_A_BROWSER} wrong codes. Wait a minute, then try again."
                )
            if len(self._wrong.get(("address", address), ())) >= WRONG_CODES_AN_ADDRESS:
                take(Turn(f"codes from {address}", code), turns)

    def note(self, browser: str, address: str, code: str) -> None:
        """The same code twice counts once: when a class ends, all its phones still ask for it."""
        with self._lock:
            for who in ("browser", browser), ("address", address):
                self._wrong.setdefault(who, {}).setdefault(code, self._clock())
