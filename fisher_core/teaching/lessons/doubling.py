"""Why the staircase's phases double: what a run of Basic sends through its pipes.

The buyer "In 1→In 0" is a pipe, and what she pays for In 0 is the money in it.
"""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from fisher_core.algorithms import steps
from fisher_core.algorithms.state import flow_of
from fisher_core.teaching.paper.staircase import Arc, arcs_of, staircase

Filling = Mapping[Arc, Fraction]
"""The money in each pipe."""


class Route(NamedTuple):
    """The way of one more coin from the top In to the top Out."""

    legs: tuple[tuple[Arc, bool], ...]  # each pipe, and whether it is taken forwards
    before: Mapping[Arc, int]  # the coins in each pipe
    phase: int  # at whose end the coin has arrived

    @property
    def toll(self) -> int:
        """A pipe that is emptied gives its toll back."""
        return sum(arc.cost if forwards else -arc.cost for arc, forwards in self.legs)


@cache
def fillings(levels: int) -> dict[int, Filling]:
    """At the end of each phase, from the last that leaves the pipes empty.

    In the phases before that, the prices only climb from their start to where the pipes work.
    """
    market, found = staircase(levels), dict[int, Filling]()
    edges = {
        arc: (market.buyers.index(f"{arc.tail}→{arc.head}"), market.goods.index(arc.head))
        for arc in arcs_of(levels)
    }
    for event in steps(market, "basic"):
        if event.kind == "tight_set_frozen":
            flow = flow_of(event.state)
            paid = {arc: flow.get(edge, Fraction(0)) for arc, edge in edges.items()}
            filling = {
                arc: Fraction(int(x.numerator), int(x.denominator)) for arc, x in paid.items()
            }
            if not any(map(round, filling.values())):
                found.clear()
            found[event.state.phase] = filling
    return found


def through(filling: Filling, level: int) -> Fraction:
    """The money that passes through this level and those inside it."""
    inner = {f"In {level - 1}", f"Out {max(level - 1, 0)}"}
    leaving = (arc for arc in filling if arc.tail == f"In {level}" and arc.head in inner)
    return sum((filling[arc] for arc in leaving), Fraction(0))


def routes(levels: int) -> list[Route]:
    """Read from the run, to the nearest coin: rising prices swallow a little on the way."""
    found: list[Route] = []
    before = dict.fromkeys(arcs_of(levels), 0)
    for phase, filling in fillings(levels).items():
        now = {arc: round(money) for arc, money in filling.items()}
        if now != before:
            found.append(Route(_path(before, now, f"In {levels}"), before, phase))
            before = now
    return found


def _path(
    before: Mapping[Arc, int], now: Mapping[Arc, int], node: str
) -> tuple[tuple[Arc, bool], ...]:
    legs = [(arc, now[arc] > before[arc]) for arc in now if now[arc] != before[arc]]
    leaving = {arc.tail if forwards else arc.head: (arc, forwards) for arc, forwards in legs}
    path = []
    while leg := leaving.pop(node, None):
        path.append(leg)
        node = leg[0].head if leg[1] else leg[0].tail
    return tuple(path)
