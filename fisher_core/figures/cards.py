"""The cards of the goods and of the buyers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import Box
from fisher_core.figures.moment import BLANK, Look
from fisher_core.figures.text import fit_names, size_to_fit, width_of

USUAL_NUMBER = "≈00.00"
"""Room for this is always kept, so that names hold still from slide to slide."""

TWO_LINES = 44
"""From this height, a card has a second line for its bar and its state."""

NOTE, SMALLEST_NAME = 0.82, 0.76  # as shares of the number's type size


class Card(NamedTuple):
    """What one card says at one step."""

    look: Look
    value: str = ""
    note: str = ""  # after the value, such as "of 10"
    filled: float = 0  # of a whole bar
    outlined: float = 0
    in_focus: bool = False


def draw_cards(
    canvas: Canvas, boxes: Mapping[int, Box], names: Sequence[str], cards: Mapping[int, Card]
) -> None:
    """One side of the graph. `names` are all of that side's, which must be told apart."""
    column = _Column(next(iter(boxes.values())), names, list(cards.values()))
    for k, box in boxes.items():
        draw_outline(canvas, box, cards[k].look, cards[k].in_focus)
        column.draw(canvas.part(box), k, cards[k])


def draw_outline(canvas: Canvas, box: Box, look: Look, in_focus: bool = False) -> None:
    pen = Pen(look.colour, 3 if in_focus else 1.3, look.dashes)
    canvas.box(box, look.fill, pen, min(look.rounding * box.height, 16))


class _Column:
    """The number stands beside the name if both fit, and otherwise under it."""

    def __init__(self, box: Box, names: Sequence[str], cards: Sequence[Card]) -> None:
        self._pad = min(box.height * 0.3, box.width * 0.07, 13)
        self._room = room = box.width - 2 * self._pad
        self._tall = box.height >= TWO_LINES
        self._size = min(box.height * (0.33 if self._tall else 0.48), box.width / 9.5, 19)
        longest = max(width_of(name, 1, True) for name in names) or 1
        usual = [card._replace(value=USUAL_NUMBER) for card in cards]
        number = max(self._number_width(card) for card in [*cards, *usual])
        beside = room - number - self._size * (0.3 if self._tall else 1.1)
        self._stacked = longest * self._size * SMALLEST_NAME > beside
        if self._stacked:
            self._size = min(self._size, box.height * 0.38)
            self._number_room = min(max(self._number_width(c) for c in [*cards, *usual]), room)
        name_room = room - self._size * 1.1 if self._stacked else beside
        smallest = min(max(self._size * SMALLEST_NAME, 11), self._size)
        fitting = min(0.99 * name_room / longest, self._size)
        self._name_size = max(fitting, smallest) if self._stacked else fitting
        self._names = fit_names(names, self._name_size, name_room, True)

    def draw(self, canvas: Canvas, k: int, card: Card) -> None:
        look, height, right = card.look, canvas.height, canvas.width - self._pad
        two_lines = self._tall or self._stacked
        first, second = height * (0.31 if two_lines else 0.44), height * 0.71
        name, small = self._names[k], self._size * 0.72
        colour = "soft" if look.dashes else "ink"
        canvas.text(self._pad, first, name, self._name_size, colour, bold=True)
        self._draw_number(canvas, card, second if self._stacked else first)
        if self._tall and not self._stacked:
            canvas.text(right, second, look.tag, small, look.colour, align="right")
            bar_room = self._room - 4.6 * small
        else:
            after_name = self._pad + width_of(name, self._name_size, True) + small * 0.3
            canvas.text(after_name, first, look.sign, small * 1.2, look.colour)
            bar_room = self._room - (self._number_room + 5 if self._stacked else 0)
        thickness = height * (0.19 if two_lines else 0.12)
        middle = second if two_lines else height * 0.84
        if not look.dashes and bar_room > 12:
            _draw_bar(canvas, Box(self._pad, middle - thickness / 2, bar_room, thickness), card)

    def _draw_number(self, canvas: Canvas, card: Card, y: float) -> None:
        shrink = min(self._room / (self._number_width(card) or 1), 1)
        end = canvas.width - self._pad
        right = end - self._note_width(card) * shrink
        if card.look is BLANK:
            foot, length = y + self._size * 0.5, width_of(USUAL_NUMBER, self._size, True)
            canvas.line([(max(right - length, self._pad), foot), (right, foot)], Pen("soft", 0.7))
        else:
            size = size_to_fit(card.value, self._size * shrink, self._room, True)
            canvas.text(right, y, card.value, size, bold=True, align="right")
        canvas.text(end, y, card.note, self._size * NOTE * shrink, "soft", align="right")

    def _number_width(self, card: Card) -> float:
        return width_of(card.value, self._size, True) + self._note_width(card)

    def _note_width(self, card: Card) -> float:
        return width_of(card.note, self._size * NOTE) + self._size * 0.3 if card.note else 0


def _draw_bar(canvas: Canvas, whole: Box, card: Card) -> None:
    colour, radius = card.look.colour, whole.height / 4
    if card.outlined:
        pen = Pen(colour, min(whole.height / 6, 1))
        canvas.box(whole._replace(width=whole.width * card.outlined), "paper", pen, radius)
    if card.filled:
        canvas.box(whole._replace(width=whole.width * card.filled), colour, radius=radius)
