"""The graph of goods and buyers, at one step or blank."""

import math
from collections.abc import Sequence

from fisher_core.algorithms.flow import Edge
from fisher_core.exact import Rational, short
from fisher_core.market import participants
from fisher_core.views.figures.canvas import Canvas, Pen
from fisher_core.views.figures.cards import ABSENT, ACTIVE, FROZEN, SOLD, SPENT, Card, Column, Look
from fisher_core.views.figures.layout import HEADING, Box, Point, arrange, curve
from fisher_core.views.figures.text import width_of
from fisher_core.views.scene import Frame, Scene
from fisher_core.views.theme import LABELS

UNUSED = Pen("soft", 1.3, (1.5, 3.5))
ADDED = Pen("edge", 3, (8, 5))
DROPPED = Pen("bad", 1.6, (4, 5), 0.55)
MONEY_ALPHA = 0.5

_ROOM_TO_WRITE = {"000000"}


class Graph:
    """A scene's graph at one size. A blank one shows nothing that depends on the run."""

    def __init__(self, scene: Scene, width: float, height: float, blank: bool = False) -> None:
        self._market, self._scale = scene.market, scene.money_scale
        self._layout = layout = arrange(
            len(scene.market.goods), len(scene.market.buyers), width, height
        )
        market, part = scene.market, participants(scene.market)
        self._present_goods, self._present_buyers = set(part.goods), set(part.buyers)
        prices, left = (_ROOM_TO_WRITE,) * 2 if blank else self._numbers(scene.frames)
        supplies = [f"× {short(supply)}" if supply != 1 else "" for supply in market.supplies]
        budgets = [f"{LABELS['leftOf']} {short(budget)}" for budget in market.budgets]
        self._goods = Column(layout, layout.goods, market.goods, prices, supplies)
        self._buyers = Column(layout, layout.buyers, market.buyers, left, budgets)

    def draw(self, canvas: Canvas, frame: Frame) -> None:
        self._draw_headings(canvas)
        self._draw_edges(canvas, frame)
        for j in range(len(self._market.goods)):
            self._goods.draw(canvas, j, self._good(frame, j))
        for i in range(len(self._market.buyers)):
            self._buyers.draw(canvas, i, self._buyer(frame, i))
        self._draw_amounts(canvas, frame)

    def draw_blank(self, canvas: Canvas) -> None:
        self._draw_headings(canvas)
        for column in (self._goods, self._buyers):
            for k in range(len(column.boxes)):
                column.draw_blank(canvas, k)
        if not self._layout.compact:
            for end in [*map(_right_of, self._layout.goods), *map(_left_of, self._layout.buyers)]:
                canvas.dot(end, 2.5, "soft")

    def _numbers(self, frames: Sequence[Frame]) -> tuple[set[str], set[str]]:
        """Enough of the run's prices and surpluses to tell how much room they take."""
        pictures = [frame.picture for frame in [*frames[:: len(frames) // 24 + 1], frames[-1]]]
        prices = {self._price(j, cost) for p in pictures for j, cost in enumerate(p.costs)}
        return prices, {short(left) for p in pictures for left in p.left}

    def _price(self, j: int, cost: Rational) -> str:
        supply = self._market.supplies[j]
        return short(cost / supply) if supply else "–"

    def _look_of_good(self, frame: Frame, j: int) -> Look:
        if j not in self._present_goods:
            return ABSENT
        if frame.kind == "finished":
            return SOLD
        return FROZEN if j in frame.picture.frozen_goods else ACTIVE

    def _look_of_buyer(self, frame: Frame, i: int) -> Look:
        if i not in self._present_buyers:
            return ABSENT
        if frame.kind == "finished":
            return SPENT
        look = FROZEN if i in frame.picture.frozen_buyers else ACTIVE
        return look._replace(tag=look.sign)

    def _good(self, frame: Frame, j: int) -> Card:
        cost, look = frame.picture.costs[j], self._look_of_good(frame, j)
        return Card(look, self._price(j, cost), self._share(cost), 0, j in frame.focus.goods)

    def _buyer(self, frame: Frame, i: int) -> Card:
        budget, left = self._market.budgets[i], frame.picture.left[i]
        spent, whole = self._share(budget - left), self._share(budget)
        look = self._look_of_buyer(frame, i)
        return Card(look, short(left), spent, whole, i in frame.focus.buyers)

    def _share(self, money: Rational) -> float:
        return float(money / self._scale)

    def _draw_headings(self, canvas: Canvas) -> None:
        goods, buyers = self._layout.goods, self._layout.buyers
        start, end = max(_right_of(box)[0] for box in goods), min(box.x for box in buyers)
        size, y = min(canvas.width / 58, 14), HEADING / 2 - 3
        canvas.text(min(box.x for box in goods), y, LABELS["goods"], size, "soft")
        if not self._layout.compact:
            canvas.text((start + end) / 2, y, LABELS["edges"], size, "soft", align="centre")
        canvas.text(end, y, LABELS["buyers"], size, "soft")

    def _draw_edges(self, canvas: Canvas, frame: Frame) -> None:
        edges, added = frame.picture.edges, set(frame.focus.added)
        thickest = min(self._layout.buyers[0].height * 0.3, 13)
        for edge in frame.focus.dropped:
            canvas.curve(*self._ends(edge), DROPPED)
        for edge, money in edges.items():
            if money:
                width = max(thickest * math.sqrt(self._share(money)), 0.8)
                colour = self._look_of_good(frame, edge[1]).colour
                canvas.curve(*self._ends(edge), Pen(colour, width, alpha=MONEY_ALPHA))
            elif edge not in added:
                canvas.curve(*self._ends(edge), UNUSED)
        for edge in frame.focus.added:
            canvas.curve(*self._ends(edge), ADDED if len(added) < 8 else ADDED._replace(width=1.5))

    def _draw_amounts(self, canvas: Canvas, frame: Frame) -> None:
        size, pills = min(self._layout.font, 15), list[Box]()
        for edge, money in frame.picture.edges.items():
            if money and not self._layout.compact:
                text, colour = short(money), self._look_of_good(frame, edge[1]).colour
                width = width_of(text, size, True) + size * 0.8
                pills.append(pill := self._place_pill(edge, width, size * 1.25, pills))
                canvas.box(pill, "paper", Pen(colour, 0.7), size)
                x, y = pill.x + width / 2, pill.y + pill.height / 2
                canvas.text(x, y, text, size, colour, True, "centre")

    def _place_pill(self, edge: Edge, width: float, height: float, taken: list[Box]) -> Box:
        """Half way along the edge or, if another number is in the way, nearby."""
        good, buyer = self._layout.goods[edge[1]], self._layout.buyers[edge[0]]
        usual, (start, end) = curve(good, buyer, 0.5), self._ends(edge)
        points = [usual, *[curve(good, buyer, k / 40) for k in range(1, 40)]]
        boxes = [
            Box(x - width / 2, y - height / 2, width, height)
            for x, y in sorted(points, key=lambda point: math.dist(point, usual))
            if start[0] + width / 2 <= x <= end[0] - width / 2 or (x, y) == usual
        ]
        clear = (box for box in boxes if not any(_overlap(box, other) for other in taken))
        return next(clear, boxes[0])

    def _ends(self, edge: Edge) -> tuple[Point, Point]:
        return _right_of(self._layout.goods[edge[1]]), _left_of(self._layout.buyers[edge[0]])


def draw_legend(canvas: Canvas, size: float) -> None:
    """What the shapes and lines mean, on one line."""
    x, y, sample = 2.0, canvas.height / 2, size * 2
    entries: dict[str, Look | Pen] = {
        LABELS["legendActive"]: ACTIVE, LABELS["legendFrozen"]: FROZEN,
        LABELS["legendMoney"]: Pen("rise", size / 2, alpha=MONEY_ALPHA),
        LABELS["legendEdge"]: UNUSED, "new edge": ADDED, "dropped edge": DROPPED,
    }  # fmt: skip
    for label, mark in entries.items():
        if isinstance(mark, Look):
            box = Box(x, y - size * 0.55, sample, size * 1.1)
            canvas.box(box, mark.fill, Pen(mark.colour), mark.rounding * size * 1.5)
            canvas.text(x + sample / 2, y, mark.sign, size * 0.85, mark.colour, align="centre")
        else:
            canvas.line([(x, y), (x + sample, y)], mark)
        canvas.text(x + sample + size / 2, y, label, size, "soft")
        x += sample + width_of(label, size) + size * 2


def _overlap(a: Box, b: Box) -> bool:
    return -a.width < a.x - b.x < b.width and -a.height < a.y - b.y < b.height


def _right_of(box: Box) -> Point:
    return box.x + box.width, box.y + box.height / 2


def _left_of(box: Box) -> Point:
    return box.x, box.y + box.height / 2
