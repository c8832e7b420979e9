"""The cards of the goods and of the buyers."""

from collections.abc import Sequence
from typing import NamedTuple

from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import Box
from fisher_core.figures.moment import BLANK, Look, Moment, name_on
from fisher_core.figures.text import fit_names, size_to_fit, width_of
from fisher_core.views.illustration import Card

USUAL_NUMBER = "≈00.00"
"""Room for this is always kept, so that names hold still from slide to slide."""

TWO_LINES = 44
"""From this height, a card's bar has a line of its own."""

NOTE, SMALLEST_NAME, SIGN = 0.82, 0.76, 1.0  # as shares of the number's type size
PILE = 3


class Amount(NamedTuple):
    value: str
    note: str = ""  # after the value, such as "of 10"


def draw_cards(
    canvas: Canvas,
    moment: Moment,
    boxes: Sequence[Box],
    cards: Sequence[Card],
    names: Sequence[str],
    amounts: Sequence[Amount],
) -> None:
    """One side of the graph. `names` are all of that side's, which must be told apart."""
    column = _Column(boxes[0], names, [card.title for card in cards], amounts)
    for box, card, amount in zip(boxes, cards, amounts, strict=True):
        look = moment.look(card.state)
        draw_outline(canvas, box, look, card)
        sign = moment.sign("near" if "near" in card.marks else card.state)
        column.draw(canvas.part(box), card, look, sign, amount)


def draw_outline(canvas: Canvas, box: Box, look: Look, card: Card) -> None:
    """A card that several share is drawn as a pile."""
    radius = min(look.rounding * box.height, 16)
    if card.title:
        under = box._replace(x=box.x + PILE, y=box.y + PILE)
        canvas.box(under, "paper", Pen(look.colour, 0.9, look.dashes), radius)
    in_focus = "focus" in card.marks and look is not BLANK
    canvas.box(box, look.fill, Pen(look.colour, 3 if in_focus else 1.3, look.dashes), radius)


class _Column:
    """The number stands beside the name if both fit, and otherwise under it."""

    def __init__(
        self, box: Box, names: Sequence[str], titles: Sequence[str], amounts: Sequence[Amount]
    ) -> None:
        self._pad = min(box.height * 0.3, box.width * 0.07, 13)
        self._room = room = box.width - 2 * self._pad
        self._tall = box.height >= TWO_LINES
        self._size = min(box.height * (0.33 if self._tall else 0.48), box.width / 9, 19)
        longest = max(width_of(name, 1, True) for name in [*names, *titles]) or 1
        amounts = [*amounts, *[amount._replace(value=USUAL_NUMBER) for amount in amounts]]
        beside = room - max(map(self._number_width, amounts)) - self._size * (SIGN + 0.2)
        self._stacked = longest * self._size * SMALLEST_NAME > beside
        if self._stacked:
            self._size = min(self._size, box.height * 0.38)
            self._number_room = min(max(map(self._number_width, amounts)), room)
        self._name_room = room - self._size * SIGN if self._stacked else beside
        smallest = min(max(self._size * SMALLEST_NAME, 11), self._size)
        fitting = min(0.99 * self._name_room / longest, self._size)
        self._name_size = max(fitting, smallest) if self._stacked else fitting
        self._names = fit_names(names, self._name_size, self._name_room, True)

    def draw(self, canvas: Canvas, card: Card, look: Look, sign: str, amount: Amount) -> None:
        height, two_lines = canvas.height, self._tall or self._stacked
        first, second = height * (0.31 if two_lines else 0.44), height * 0.71
        name, start = name_on(card, self._names), self._pad + self._size * SIGN * bool(sign)
        size = size_to_fit(name, self._name_size, self._name_room, True)
        canvas.text(self._pad, first, sign, self._size * 0.9, look.colour)
        canvas.text(start, first, name, size, "soft" if look.dashes else "ink", bold=True)
        self._draw_number(canvas, look, amount, second if self._stacked else first)
        bar_room = self._room - (self._number_room + 5 if self._stacked else 0)
        thickness = height * (0.19 if two_lines else 0.12)
        middle = second if two_lines else height * 0.84
        if not look.dashes and look is not BLANK and bar_room > 12:
            whole = Box(self._pad, middle - thickness / 2, bar_room, thickness)
            _draw_bar(canvas, whole, look.colour, *card.bar)

    def _draw_number(self, canvas: Canvas, look: Look, amount: Amount, y: float) -> None:
        shrink = min(self._room / (self._number_width(amount) or 1), 1)
        end = canvas.width - self._pad
        right = end - self._note_width(amount) * shrink
        if look is BLANK:
            foot, length = y + self._size * 0.5, width_of(USUAL_NUMBER, self._size, True)
            canvas.line([(max(right - length, self._pad), foot), (right, foot)], Pen("soft", 0.7))
        else:
            size = size_to_fit(amount.value, self._size * shrink, self._room, True)
            canvas.text(right, y, amount.value, size, bold=True, align="right")
        canvas.text(end, y, amount.note, self._size * NOTE * shrink, "soft", align="right")

    def _number_width(self, amount: Amount) -> float:
        return width_of(amount.value, self._size, True) + self._note_width(amount)

    def _note_width(self, amount: Amount) -> float:
        return width_of(amount.note, self._size * NOTE) + self._size * 0.3 if amount.note else 0


def _draw_bar(canvas: Canvas, whole: Box, colour: str, filled: float, outlined: float) -> None:
    radius = whole.height / 4
    if outlined:
        pen = Pen(colour, min(whole.height / 6, 1))
        canvas.box(whole._replace(width=whole.width * outlined), "paper", pen, radius)
    if filled:
        canvas.box(whole._replace(width=whole.width * filled), colour, radius=radius)
