"""The staircase as a network of pipes, drawn so that one sees why its phases double."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from fisher_core.teaching.lessons.doubling import Route, fillings, routes, through
from fisher_core.teaching.paper.staircase import Arc
from fisher_core.views.drawing import WIDTH, Dot, Drawing, Label, Line, Mark, Point

ROUTE_LEVELS, PIPE_LEVELS = 3, 4

_COLOURS = {True: "freeze", False: "rise"}
"""Of a pipe that is filled, and of one that is emptied."""


class Board(NamedTuple):
    """The goods in a row, from the top In to the top Out. The toll pipes arch over and under it."""

    left: float
    row: float
    pitch: float
    arch: float  # the height that each level adds

    def place(self, node: str) -> Point:
        side, level = node.split()
        column = ROUTE_LEVELS - int(level) if side == "In" else ROUTE_LEVELS + 1 + int(level)
        return self.left + column * self.pitch, self.row

    def along(self, arc: Arc, share: float) -> Point:
        (start, _), (end, _) = self.place(arc.tail), self.place(arc.head)
        if not arc.cost:
            return start + (end - start) * share, self.row
        tail, head = int(arc.tail.split()[1]), int(arc.head.split()[1])
        height = self.arch * (max(tail, head) + 0.35) * (1 if tail > head else -1)
        across = (1 - math.cos(math.pi * share)) / 2
        return start + (end - start) * across, self.row - height * math.sin(math.pi * share)

    def pipe(self, arc: Arc) -> list[Point]:
        pieces = 32 if arc.cost else 1
        return [self.along(arc, k / pieces) for k in range(pieces + 1)]


def route_drawings() -> list[Drawing]:
    """One for each coin, over a row of small copies of the routes so far."""
    found = routes(ROUTE_LEVELS)
    return [
        Drawing([*_key(), *_network(route), *_gallery(found, k)], _caption(found, k))
        for k, route in enumerate(found)
    ]


def pipe_drawings() -> list[Drawing]:
    """A strip for each level, with the money that passes through it at the end of each phase."""
    measured = fillings(PIPE_LEVELS)
    first, last = min(measured), max(measured)
    left, right, height, gap = 110, WIDTH - 150, 68, 24

    def across(phase: int) -> float:
        return left + (right - left) * (phase - first) / (last - first)

    marks: list[Mark] = []
    for row, level in enumerate(range(PIPE_LEVELS, -1, -1)):
        foot, turns = 16 + height + row * (height + gap), 2 ** (PIPE_LEVELS - level)
        points = [
            (across(phase), foot - height * float(through(filling, level)) / 2**level)
            for phase, filling in measured.items()
        ]
        marks += [
            Line([(left, foot), *points, (right, foot)], "rule", 1, "freeze-fill"),
            Line(points, "freeze", 3),
            Label((left - 14, foot - height / 2), f"Level {level}", align="right", bold=True),
            Label((right + 14, foot - height / 2), _turns(turns), align="left"),
        ]
    ticks = [first, *range(first // 10 * 10 + 10, last - 2, 10), last]
    marks += [Label((across(phase), foot + 24), str(phase), "soft") for phase in ticks]
    marks.append(Label((right + 30, foot + 24), "phase", "soft", "left"))
    caption = (
        "The money through each level, in a run of Basic. "
        "While a level fills or empties once, the one inside it does both."
    )
    return [Drawing(marks, caption)]


DRAWINGS: dict[str, Callable[[], list[Drawing]]] = {
    "routes": route_drawings,
    "pipes": pipe_drawings,
}
"""By their names in @chart."""


def _turns(turns: int) -> str:
    return "fills once" if turns == 1 else f"{turns} sweeps"


def _key() -> Iterator[Mark]:
    """In the corners that the arches leave free."""
    yield Dot((22, 14), 11, "paper", "ink")
    yield Label((48, 14), "a good", "soft", "left")
    yield Line([(6, 42), (38, 42)], "soft", 3)
    yield Label((48, 42), "a buyer's pipe", "soft", "left")
    for y, forwards, text in ((14, True, "a coin goes in"), (42, False, "a coin comes out")):
        yield Line([(WIDTH - 222, y), (WIDTH - 190, y)], _COLOURS[forwards], 8)
        yield Label((WIDTH - 178, y), text, "soft", "left")
    yield Label((6, 338), "1 of 4: coins in it,", "soft", "left")
    yield Label((6, 364), "of the buyer's budget", "soft", "left")


def _network(route: Route) -> Iterator[Mark]:
    board, taken = Board(left=42, row=192, pitch=131, arch=48), dict(route.legs)
    for arc, coins in route.before.items():
        colour = _COLOURS[taken[arc]] if arc in taken else "soft"
        yield Line(board.pipe(arc), colour, 8 if arc in taken else 3.5 if coins else 1)
        x, y = board.along(arc, 0.5)
        way = 1 if taken.get(arc, True) else -1
        size = 13 if arc in taken else 8
        yield Line(
            [(x - way * size, y - size), (x + way * size, y), (x - way * size, y + size)],
            colour,
            1,
            colour,
        )
        now = f"{coins + (way if arc in taken else 0)} of {arc.capacity}"
        text = f"{now} · toll {arc.cost}" if arc.cost else now
        at = (x, y + (24 if y > board.row else -24 if arc.cost else -28))
        yield Label(at, text, colour if arc in taken else "soft", bold=arc in taken)
    for node in dict.fromkeys(node for arc in route.before for node in (arc.tail, arc.head)):
        yield Dot(board.place(node), 33, "paper", "ink")
        yield Label(board.place(node), node, bold=True)


def _gallery(found: Sequence[Route], latest: int) -> Iterator[Mark]:
    room = WIDTH / len(found)
    for k, route in enumerate(found[: latest + 1]):
        board = Board(left=k * room + 12, row=452, pitch=(room - 24) / 7, arch=9)
        for arc, forwards in route.legs:
            yield Line(board.pipe(arc), _COLOURS[forwards], 3.5)
        colour = "ink" if k == latest else "soft"
        yield Label(((k + 0.5) * room, 504), f"toll {route.toll}", colour, bold=k == latest)


def _caption(found: Sequence[Route], k: int) -> str:
    half = len(found) // 2
    if k == 0:
        return "Coin 1 takes the cheapest route from In 3 to Out 3. That fills the middle pipe."
    if k < half:
        return (
            f"Coin {k + 1} needs a dearer route, and so a new phase. "
            "It takes a coin back out of each orange pipe."
        )
    if k < len(found) - 1:
        return (
            f"The free pipes of level 3 are full. Coin {k + 1} pays two tolls of 7, "
            f"and takes coin {len(found) - k}'s inner route backwards."
        )
    return (
        f"{half} routes through the inner levels, then the same {half} backwards. "
        "Each level doubles the routes."
    )
