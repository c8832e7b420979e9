"""What one visitor could use up is not refused but handed out in turn, so all get their share.

Keys cost nothing and a campus shares one address, so neither can tell a script from a room.
"""

from collections.abc import Collection
from typing import NamedTuple

TURNS_A_SECOND = 20


class Turn(NamedTuple):
    queue: str
    wish: str = ""  # one turn is good for one wish


class MustWait(Exception):
    """Nothing was refused. The request is to be made again once it has had this turn."""

    def __init__(self, turn: Turn) -> None:
        self.turn = turn


def take(turn: Turn, had: Collection[Turn]) -> None:
    if turn not in had:
        raise MustWait(turn)
