"""Where everything stands in the picture. Nodes keep their places through a run."""

import math
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from fisher_core.algorithms.flow import Edge

LARGEST_FULL = 12
"""With more buyers or goods than this, the drawing is compact."""

HEADING = 26
"""The height of the column headings, above the nodes."""

Point = tuple[float, float]


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class Layout:
    """A drawing of `width` × `height` units, with y running down. Goods left, buyers right.

    An edge is a cubic curve with level ends, from the middle of its good's right side to the
    middle of its buyer's left side: see `curve`.
    """

    width: float
    height: float
    compact: bool
    tall: bool  # a card has its bar on a second line, not along its lower edge
    roomy: bool  # there is room to write each edge's capacity beside its money
    font: float
    label_font: float
    goods: list[Box]
    buyers: list[Box]
    labels: dict[Edge, Point]  # where an edge's money is written; empty when compact
    source: Point | None  # s and t, in the network view
    sink: Point | None


def is_compact(buyers: int, goods: int) -> bool:
    return max(buyers, goods) > LARGEST_FULL


def curve(good: Box, buyer: Box, t: float) -> Point:
    """The point a share t along an edge. Both control points lie half way across."""
    x0, y0 = good.x + good.width, good.y + good.height / 2
    x1, y1 = buyer.x, buyer.y + buyer.height / 2
    across, down = 1.5 * t * (1 - t) + t**3, t * t * (3 - 2 * t)
    return x0 + (x1 - x0) * across, y0 + (y1 - y0) * down


class Arrangement:
    """The order of the nodes, chosen once from the steps at which each edge is present.

    `present` maps an edge to those steps, as the bits of an integer.
    """

    def __init__(self, buyers: int, goods: int, present: Mapping[Edge, int]) -> None:
        self._present, self.compact = present, is_compact(buyers, goods)
        self.buyers, self.goods = list(range(buyers)), list(range(goods))
        self._reduce_crossings()

    def with_edges(self, edges: Iterable[Edge]) -> "Arrangement":
        """The same order of nodes, for a picture with other edges."""
        other = copy(self)
        other._present = dict.fromkeys(edges, 1)
        return other

    def layout(self, width: float = 840, height: float = 410, network: bool = False) -> Layout:
        rows = max(len(self.goods), len(self.buyers))
        most_rows = max(26, math.ceil(math.sqrt(rows * 4.5 * height / 410 * 840 / width)))
        columns = [math.ceil(len(side) / most_rows) for side in (self.goods, self.buyers)]
        rows = max(
            math.ceil(len(self.goods) / columns[0]), math.ceil(len(self.buyers) / columns[1])
        )
        pitch = min((height - HEADING) / rows, 96)
        card = min(pitch - min(max(pitch * 0.14, 1.5), 12), 70)
        margin = (0.07 if self.compact else 0.21) * width if network else 2
        if self.compact:
            gap = width * (0.14 if columns[1] > 2 else 0.3)
            share = columns[0] * 2.3 / (columns[0] * 2.3 + columns[1]) if columns[1] > 2 else 0.55
        else:
            gap, share = width * (0.27 if network else 0.35 if width > 600 else 0.2), 0.5
        room = width - 2 * margin - gap
        goods = _grid(self.goods, columns[0], Box(margin, HEADING, room * share, height), card)
        block = Box(margin + room * share + gap, HEADING, room * (1 - share), height)
        buyers = _grid(self.buyers, columns[1], block, card)
        tall = card >= 46 and not network
        font = (
            min(card * 0.62, (20 if tall else 17) if width > 600 else 14)
            if card > 20
            else min(card * 0.86, 13)
        )
        roomy = rows <= 6 and width > 600
        label_font = (15 if network else 17) if roomy else 13
        label = label_font * (5.2 if network and roomy else 4), label_font + 5
        labels = {} if self.compact else self._place_labels(goods, buyers, *label)
        middle = (height + HEADING) / 2
        ends = ((18, middle), (width - 18, middle)) if network else (None, None)
        return Layout(
            width, height, self.compact, tall, roomy, font, label_font, goods, buyers, labels, *ends
        )

    def _reduce_crossings(self) -> None:
        """Barycentre sweeps. A small market keeps its own order unless they do better."""
        weights = {edge: steps.bit_count() for edge, steps in self._present.items()}
        flipped = {(j, i): weight for (i, j), weight in weights.items()}
        options = [(self.buyers, self.goods)]
        for _ in range(8):
            buyers = _by_barycentre(options[-1][0], options[-1][1], weights)
            options.append((buyers, options[-1][1]))
            options.append((buyers, _by_barycentre(options[-1][1], buyers, flipped)))
        self.buyers, self.goods = options[-2] if self.compact else min(options, key=self._crossings)

    def _crossings(self, order: tuple[list[int], list[int]]) -> int:
        row, column = ({node: k for k, node in enumerate(side)} for side in order)
        return sum(
            (self._present[a] & self._present[b]).bit_count()
            for a, b in combinations(self._present, 2)
            if (row[a[0]] - row[b[0]]) * (column[a[1]] - column[b[1]]) < 0
        )

    def _place_labels(
        self, goods: list[Box], buyers: list[Box], width: float, height: float
    ) -> dict[Edge, Point]:
        """Put each label on its edge, clear of the labels and edges that show at the same time."""
        shares = [k / 20 for k in (10, 8, 12, 6, 14, 5, 15, 4, 16, 3, 17, 2, 18, 7, 13, 9, 11)]
        left, right = goods[0].x + goods[0].width + width / 2, buyers[0].x - width / 2
        points = {(i, j): [curve(goods[j], buyers[i], t) for t in shares] for i, j in self._present}
        placed: dict[Edge, Point] = {}
        for edge in sorted(self._present, key=lambda e: -self._present[e].bit_count()):
            others = [e for e in points if e != edge and self._present[e] & self._present[edge]]
            costs = []
            for k, (x, y) in enumerate(points[edge]):
                covered = sum(
                    abs(x - placed[e][0]) < width and abs(y - placed[e][1]) < height
                    for e in others
                    if e in placed
                )
                crossed = sum(max(1.3 - abs(y - points[e][k][1]) / height, 0) for e in others)
                costs.append(20 * covered + crossed + 50 * (not left <= x <= right))
            placed[edge] = points[edge][costs.index(min(costs))]
        return placed


def _by_barycentre(
    nodes: list[int], opposite: list[int], weights: Mapping[tuple[int, int], int]
) -> list[int]:
    place = {node: k for k, node in enumerate(opposite)}
    moment, mass = dict.fromkeys(nodes, 0), dict.fromkeys(nodes, 0)
    for (node, other), weight in weights.items():
        moment[node] += weight * place[other]
        mass[node] += weight
    return sorted(nodes, key=lambda node: moment[node] / mass[node] if mass[node] else math.inf)


def _grid(order: Sequence[int], columns: int, block: Box, card: float) -> list[Box]:
    """Boxes by index, filled row by row from `block.y` down to `block.height`."""
    rows = math.ceil(len(order) / columns)
    pitch, width = min((block.height - block.y) / rows, 130), (block.width + 3) / columns
    top = (block.y + block.height - pitch * rows + pitch - card) / 2
    boxes = {
        node: Box(block.x + k % columns * width, top + k // columns * pitch, width - 3, card)
        for k, node in enumerate(order)
    }
    return [boxes[node] for node in range(len(order))]
