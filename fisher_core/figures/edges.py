"""What the graph and the network share between their two columns: pens, and amounts on edges."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fisher_core.algorithms.flow import Edge
from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import Box, Point, along
from fisher_core.figures.moment import LOOKS, Moment
from fisher_core.figures.text import size_to_fit, width_of

PENS = {
    "unused": Pen("soft", 1.2, (3, 3)),
    "out": Pen("rule", 1, (3, 3)),
    "dropped": Pen("bad", 1.6, (7, 5), 0.6),
    "crossing": Pen("cut", 4.5, (12, 4)),
    **dict.fromkeys(["added", "sent", "could-take"], Pen("edge", 3.2)),
    **dict.fromkeys(["taken-back", "could-give"], Pen("bad", 3.2, (8, 4))),
}
"""For every mark of an edge but plain money."""

MONEY_ALPHA, ARROW = 0.5, 11

_SHARES = sorted((k / 24 for k in range(2, 23)), key=lambda share: abs(share - 0.5))
_TRAIL = [k / 60 for k in range(61)]


class Span:
    """The room between the goods and the buyers."""

    def __init__(self, moment: Moment, goods: Sequence[Box], buyers: Sequence[Box]) -> None:
        self._moment, self._goods, self._buyers = moment, goods, buyers
        self._card = min(goods[0].height, buyers[0].height)
        self._taken: list[Box] = []

    def draw(self, canvas: Canvas) -> None:
        for edge, link in self._moment.drawing.links.items():
            if link.money and link.mark != "out":
                canvas.curve(
                    *self._ends(edge), money_pen(link.size, self._colour(edge), self._card)
                )
            if pen := PENS.get(link.mark):
                canvas.curve(*self._ends(edge), pen)
            if link.mark in {"taken-back", "could-give"}:
                canvas.arrowhead(self._ends(edge)[0], -ARROW, "bad")

    def label(self, canvas: Canvas) -> None:
        """Write the money on each edge, where it is plainest which edge it belongs to."""
        links = self._moment.drawing.links
        trails = np.array([[along(*self._ends(edge), t) for t in _TRAIL] for edge in links])
        for k, (edge, link) in enumerate(links.items()):
            if not link.money or link.mark == "out":
                continue
            (start, end), text = self._ends(edge), self._moment.money[link.money]
            size = size_to_fit(text, pill_type(self._card), (end[0] - start[0]) * 0.85, True)
            pill = self._place(edge, pill_around((0, 0), text, size), np.delete(trails, k, axis=0))
            self._taken.append(pill)
            draw_pill(canvas, pill, text, size, self._colour(edge))

    def _ends(self, edge: Edge) -> tuple[Point, Point]:
        return self._goods[edge[1]].right_port, self._buyers[edge[0]].left_port

    def _colour(self, edge: Edge) -> str:
        drawing = self._moment.drawing
        pen = PENS.get(drawing.links[edge].mark)
        return (pen or LOOKS[drawing.goods[edge[1]].state]).colour

    def _place(self, edge: Edge, pill: Box, others: NDArray[np.float64]) -> Box:
        """Clear of the cards, then of other labels, then of the points on `others`."""
        start, end = self._ends(edge)
        reach = np.array([pill.width / 2 + 6, pill.height / 2 + 12])
        options = []
        for k, share in enumerate(_SHARES):
            x, y = along(start, end, share)
            box = pill._replace(x=pill.x + x, y=pill.y + y)
            outside = box.x < start[0] + 2 or box.right > end[0] - 2
            covered = sum(map(box.overlaps, self._taken))
            distances = np.abs((others - (x, y)) / reach).max(axis=2).min(axis=1)
            crowding = float(np.maximum(1 - distances, 0).sum())
            options.append((outside, covered, round(crowding, 1), k, box))
        return min(options)[-1]


def money_pen(size: float, colour: str, card_height: float) -> Pen:
    """Thicker for more money."""
    return Pen(colour, 1.6 + min(card_height * 0.3, 13) * size, alpha=MONEY_ALPHA)


def pill_type(card_height: float) -> float:
    return min(max(card_height * 0.3, 11.5), 15)


def pill_around(centre: Point, text: str, size: float) -> Box:
    width, height = width_of(text, size, True) + size * 0.8, size * 1.3
    return Box(centre[0] - width / 2, centre[1] - height / 2, width, height)


def draw_pill(canvas: Canvas, pill: Box, text: str, size: float, colour: str) -> None:
    canvas.box(pill, "paper", Pen(colour, 0.8), pill.height)
    canvas.text(*pill.centre, text, size, colour, bold=True, align="centre")
