"""What the graph and the network share between their two columns: pens, and amounts on edges."""

import math
from collections import Counter
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from fisher_core.algorithms.flow import Edge
from fisher_core.exact import Rational
from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import Box, Point, along
from fisher_core.figures.moment import Moment
from fisher_core.figures.text import size_to_fit, width_of

UNUSED = Pen("soft", 1.2, (3, 3))
ADDED = Pen("edge", 3.2)
DROPPED = Pen("bad", 1.6, (7, 5), 0.6)
TAKEN_BACK = Pen("bad", 3.2, (8, 4))
OUT_OF_PLAY = Pen("rule", 1, (3, 3))
MONEY_ALPHA, ARROW = 0.5, 11

_SHARES = sorted((k / 24 for k in range(2, 23)), key=lambda share: abs(share - 0.5))
_TRAIL = [k / 60 for k in range(61)]


class Span:
    """The room between the goods and the buyers."""

    def __init__(self, moment: Moment, goods: Mapping[int, Box], buyers: Mapping[int, Box]) -> None:
        self._moment, self._goods, self._buyers = moment, goods, buyers
        self._card = next(iter(goods.values())).height
        self._taken: list[Box] = []

    def draw(self, canvas: Canvas) -> None:
        moment, focus = self._moment, self._moment.frame.focus
        for edge in filter(moment.shows, focus.dropped):
            canvas.curve(*self._ends(edge), DROPPED)
        for edge, money in moment.edges.items():
            if not self._in_play(edge):
                canvas.curve(*self._ends(edge), OUT_OF_PLAY)
            elif money or edge not in {*focus.added, *focus.taken_back}:
                pen = money_pen(moment, money, self._colour(edge), self._card)
                canvas.curve(*self._ends(edge), pen)
        for edge in filter(moment.shows, focus.added):
            canvas.curve(*self._ends(edge), ADDED)
        for edge in filter(moment.shows, focus.taken_back):
            canvas.curve(*self._ends(edge), TAKEN_BACK)
            canvas.arrowhead(self._ends(edge)[0], -ARROW, TAKEN_BACK.colour)

    def label(self, canvas: Canvas) -> None:
        """Write the money on each edge, where it is plainest which edge it belongs to."""
        self._note_hidden_edges(canvas)
        edges = self._moment.edges
        trails = np.array([[along(*self._ends(edge), t) for t in _TRAIL] for edge in edges])
        for k, edge in enumerate(edges):
            if not edges[edge]:
                continue
            (start, end), text = self._ends(edge), self._moment.money[edges[edge]]
            size = size_to_fit(text, pill_type(self._card), (end[0] - start[0]) * 0.85, True)
            pill = self._place(edge, pill_around((0, 0), text, size), np.delete(trails, k, axis=0))
            self._taken.append(pill)
            draw_pill(canvas, pill, text, size, self._colour(edge))

    def _ends(self, edge: Edge) -> tuple[Point, Point]:
        return self._goods[edge[1]].right_port, self._buyers[edge[0]].left_port

    def _colour(self, edge: Edge) -> str:
        return self._moment.look_of_good(edge[1]).colour

    def _in_play(self, edge: Edge) -> bool:
        part = self._moment.frame.picture.in_play
        return not part or (edge[0] in part.buyers and edge[1] in part.goods)

    def _note_hidden_edges(self, canvas: Canvas) -> None:
        """Beside a card in the spotlight, how many of its edges lead to cards that are not."""
        hidden = self._moment.hidden_edges
        of_buyer, of_good = Counter(i for i, _ in hidden), Counter(j for _, j in hidden)
        sides = [(self._goods, of_good, True), (self._buyers, of_buyer, False)]
        for boxes, counts, after in sides:
            for k in boxes.keys() & counts.keys():
                text = f"+{counts[k]}"
                width = width_of(text, 12)
                x = boxes[k].right + 4 if after else boxes[k].x - 4 - width
                self._taken.append(note := Box(x, boxes[k].y, width, 13))
                canvas.text(x, note.centre[1], text, 12, "soft")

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


def money_pen(moment: Moment, money: Rational, colour: str, card_height: float) -> Pen:
    """Thicker for more money."""
    if not money:
        return UNUSED
    width = min(card_height * 0.3, 13) * math.sqrt(moment.share(money))
    return Pen(colour, max(width, 1.6), alpha=MONEY_ALPHA)


def pill_type(card_height: float) -> float:
    return min(max(card_height * 0.3, 11.5), 15)


def pill_around(centre: Point, text: str, size: float) -> Box:
    width, height = width_of(text, size, True) + size * 0.8, size * 1.3
    return Box(centre[0] - width / 2, centre[1] - height / 2, width, height)


def draw_pill(canvas: Canvas, pill: Box, text: str, size: float, colour: str) -> None:
    canvas.box(pill, "paper", Pen(colour, 0.8), pill.height)
    canvas.text(*pill.centre, text, size, colour, bold=True, align="centre")
