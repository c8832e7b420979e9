"""Where things stand: goods left and buyers right. y runs down."""

from typing import NamedTuple

HEADING = 24
"""The height of the column headings, above the cards."""

TALLEST_CARD, WIDEST_PITCH = 70, 120

Point = tuple[float, float]


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> Point:
        return self.x + self.width / 2, self.y + self.height / 2

    @property
    def left_port(self) -> Point:
        return self.x, self.centre[1]

    @property
    def right_port(self) -> Point:
        return self.right, self.centre[1]

    def overlaps(self, other: "Box") -> bool:
        across = self.x < other.right and other.x < self.right
        return across and self.y < other.bottom and other.y < self.bottom


def card_height(rows: int, height: float) -> float:
    pitch = height / rows
    return min(pitch - min(pitch * 0.13, 11), TALLEST_CARD)


def stack(count: int, column: Box, card: float) -> list[Box]:
    """So many boxes, spread from the top of the column to its foot, or about its middle."""
    pitch = min((column.height - card) / max(count - 1, 1), WIDEST_PITCH)
    top = column.y + (column.height - card - pitch * (count - 1)) / 2
    return [column._replace(y=top + row * pitch, height=card) for row in range(count)]


def along(start: Point, end: Point, t: float) -> Point:
    """The point a share t along an edge: a cubic with both control points half way across."""
    across, down = 1.5 * t * (1 - t) + t**3, t * t * (3 - 2 * t)
    return start[0] + (end[0] - start[0]) * across, start[1] + (end[1] - start[1]) * down
