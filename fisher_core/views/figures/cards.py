"""The cards of the goods and of the buyers."""

from collections.abc import Sequence
from typing import NamedTuple

from fisher_core.views.figures.canvas import Canvas, Pen
from fisher_core.views.figures.layout import Box, Layout
from fisher_core.views.figures.text import fit_names, size_to_fit, width_of
from fisher_core.views.theme import LABELS

SMALLEST_TYPE = 6.5


class Look(NamedTuple):
    colour: str
    fill: str
    rounding: float  # the radius of a corner, as a share of the card's height
    tag: str = ""
    sign: str = ""  # the tag when short of room
    dashes: tuple[float, ...] = ()


ACTIVE = Look("rise", "rise-fill", 0.34, LABELS["active"])
FROZEN = Look("freeze", "freeze-fill", 0.03, LABELS["frozen"], LABELS["frozen"][0])
SOLD = Look("edge", "edge-fill", 0.16, LABELS["sold"], LABELS["sold"][0])
SPENT = SOLD._replace(tag=LABELS["spent"])
ABSENT = Look("soft", "panel", 0.16, LABELS["absent"], dashes=(4, 3))
BLANK = Look("soft", "paper", 0.16)


class Card(NamedTuple):
    """What one card says at one step."""

    look: Look
    value: str
    filled: float  # of a whole bar
    outlined: float = 0
    in_focus: bool = False


class Column:
    """One side of the graph. Names are fitted once, so that they hold still through a run.

    `values` are the numbers that the cards will show, and `notes` the words after each number,
    such as "left of 10", which are left out when the names need the room.
    """

    def __init__(
        self, layout: Layout, boxes: Sequence[Box],
        names: Sequence[str], values: set[str], notes: Sequence[str],
    ) -> None:  # fmt: skip
        self.boxes, self._tall = boxes, layout.tall
        width, height = boxes[0].width, boxes[0].height
        self._pad = min(height * 0.3, width * 0.06, 14)
        size = min(layout.font, height * 0.7)
        self._size = size = max(min(size, width / 6), min(size, SMALLEST_TYPE))
        self._bold, self._small = not layout.compact, size * 0.8
        room = width - 2 * self._pad - size  # less the room for a sign
        widest = max(width_of(value, size, True) for value in values)
        self._value_room = min(widest, room * 0.45) if room > 7 * size else 0
        room -= self._value_room + (size / 3 if self._value_room else 0)
        note_room = max(self._note_width(note) for note in notes)
        longest = max(width_of(name, 1, self._bold) for name in names)
        smallest = max(size * 0.74, min(size, 10))
        if not self._value_room or min(longest, 10) * smallest > room - note_room:
            notes, note_room = [""] * len(notes), 0
        self._notes, room = notes, room - note_room
        self._name_size = min(max(0.99 * room / (longest or 1), smallest), size)
        self._names = fit_names(names, self._name_size, room, self._bold)

    def draw(self, canvas: Canvas, k: int, card: Card) -> None:
        box, look = self.boxes[k], card.look
        self._draw_name(canvas, k, look, card.in_focus)
        right, y = box.x + box.width - self._pad, self._middle(box)
        if self._value_room:
            size = size_to_fit(card.value, self._size, self._value_room, True)
            x = right - self._note_width(self._notes[k]) - width_of(card.value, size, True)
            self._draw_tag(canvas, k, look, x)
            canvas.text(x, y, card.value, size, bold=True)
            canvas.text(right, y, self._notes[k], self._small, align="right")
        else:
            self._draw_tag(canvas, k, look, right)
        if look is not ABSENT:
            self._draw_bar(canvas, box, card)

    def draw_blank(self, canvas: Canvas, k: int) -> None:
        """The name, and a line on which to write the number."""
        box = self.boxes[k]
        self._draw_name(canvas, k, BLANK, False)
        right, y = box.x + box.width - self._pad, self._middle(box)
        canvas.text(right, y, self._notes[k], self._small, align="right")
        right, y = right - self._note_width(self._notes[k]), y + self._size * 0.45
        if self._value_room:
            canvas.line([(right - self._value_room, y), (right, y)], Pen("soft", 0.7))

    def _draw_name(self, canvas: Canvas, k: int, look: Look, in_focus: bool) -> None:
        box = self.boxes[k]
        weight = min(1.4, box.height / 18) * (2.4 if in_focus else 1)
        pen = Pen(look.colour, weight, look.dashes)
        canvas.box(box, look.fill, pen, min(look.rounding * box.height, 18))
        colour = "soft" if look is ABSENT else "ink"
        x, y = box.x + self._pad, self._middle(box)
        canvas.text(x, y, self._names[k], self._name_size, colour, self._bold)

    def _draw_tag(self, canvas: Canvas, k: int, look: Look, right: float) -> None:
        box, size = self.boxes[k], self._small
        left = box.x + self._pad + width_of(self._names[k], self._name_size, self._bold)
        if look.tag and self._bold and left + size * 1.5 + width_of(look.tag, size) <= right:
            canvas.text(left + size * 0.7, self._middle(box), look.tag, size, look.colour)
        else:
            canvas.text(left + size * 0.35, self._middle(box), look.sign, size, look.colour)

    def _draw_bar(self, canvas: Canvas, box: Box, card: Card) -> None:
        if self._tall:
            top, height, radius = box.y + box.height * 0.6, box.height * 0.22, 3
        else:
            height, radius = min(box.height * 0.12, 5), 0
            top = box.y + box.height * 0.96 - height
        whole = Box(box.x + self._pad, top, box.width - 2 * self._pad, height)
        if card.outlined:
            pen = Pen(card.look.colour, min(height / 6, 1))
            canvas.box(whole._replace(width=whole.width * card.outlined), "paper", pen, radius)
        if card.filled:
            filled = whole._replace(width=whole.width * card.filled)
            canvas.box(filled, card.look.colour, radius=radius)

    def _middle(self, box: Box) -> float:
        """The height of the line of text."""
        return box.y + box.height * (0.31 if self._tall else 0.43)

    def _note_width(self, note: str) -> float:
        return width_of(note, self._small) + self._size * 0.4 if note else 0
