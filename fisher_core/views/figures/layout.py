"""Where the cards of a graph stand: goods left, buyers right, each in the market's order."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from fisher_core.views.spotlight import LARGEST_WHOLE

HEADING = 26
"""The height of the column headings, above the cards."""

Point = tuple[float, float]


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class Layout:
    compact: bool
    tall: bool  # a card has its bar on a second line, not along its lower edge
    font: float
    goods: list[Box]
    buyers: list[Box]


def arrange(goods: int, buyers: int, width: float, height: float) -> Layout:
    columns = [math.ceil(count / 26) for count in (goods, buyers)]
    rows = max(math.ceil(goods / columns[0]), math.ceil(buyers / columns[1]))
    pitch = min((height - HEADING) / rows, 96)
    card = min(pitch - min(max(pitch * 0.14, 1.5), 12), 70)
    side = width * 0.33
    return Layout(
        compact=max(goods, buyers) > LARGEST_WHOLE,
        tall=card >= 46,
        font=min(card * 0.62, 20),
        goods=_grid(goods, columns[0], Box(2, HEADING, side, height), card),
        buyers=_grid(buyers, columns[1], Box(width - side - 2, HEADING, side, height), card),
    )


def curve(good: Box, buyer: Box, t: float) -> Point:
    """The point a share t along an edge. Both control points lie half way across."""
    x0, y0 = good.x + good.width, good.y + good.height / 2
    x1, y1 = buyer.x, buyer.y + buyer.height / 2
    across, down = 1.5 * t * (1 - t) + t**3, t * t * (3 - 2 * t)
    return x0 + (x1 - x0) * across, y0 + (y1 - y0) * down


def _grid(count: int, columns: int, block: Box, card: float) -> list[Box]:
    rows = math.ceil(count / columns)
    pitch, width = min((block.height - block.y) / rows, 130), (block.width + 3) / columns
    top = (block.y + block.height - pitch * rows + pitch - card) / 2
    return [
        Box(block.x + k % columns * width, top + k // columns * pitch, width - 3, card)
        for k in range(count)
    ]
