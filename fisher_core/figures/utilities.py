"""Each buyer's utilities, with a bar for the utility per coin and a star for the best buys."""

import math
from collections.abc import Mapping

from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import HEADING, Box
from fisher_core.figures.moment import BEST, Buy, Moment
from fisher_core.figures.text import fit_names, size_to_fit, width_of

TITLE = "UTILITY of one unit"
USUAL_WIDTH, GAP = 74, 4
NAME, SMALLEST_NAME, SLANTED_NAME = 14, 11, 11.5
SLANT, LONGEST_SLANTED = 50, 84

ALMOST = 0.93
"""The longest bar of a good that is not a best buy, so that a near tie does not look like a tie."""


class Utilities:
    """The grid. Names that do not fit above their columns are slanted."""

    def __init__(self, moment: Moment, room: float) -> None:
        self._moment, columns = moment, len(moment.shown.goods)
        self._texts = {i: moment.utilities(i) for i in moment.shown.buyers}
        widest = max(width_of(t, 14, True) for row in self._texts.values() for t in row.values())
        names = moment.market.goods
        longest = max(width_of(f"❄{name}", 1, True) for name in names)
        wanted = max(USUAL_WIDTH, widest + 28)
        self._pitch = min(wanted, room / columns)
        self._slanted = longest * SMALLEST_NAME > self._pitch - 2
        self.width, self.heading_height = self._pitch * columns, HEADING + 16.0
        if self._slanted:
            self._size = SLANTED_NAME
            self._names = fit_names(names, self._size, LONGEST_SLANTED, True)
            length = max(width_of(f"❄{name}", self._size, True) for name in self._names)
            self.heading_height = 28 + length * math.sin(math.radians(SLANT))
            overhang = max(length * math.cos(math.radians(SLANT)) + 12 - self._pitch, 0)
            self.width = min(self.width + overhang, room)
            self._pitch = (self.width - overhang) / columns
        else:
            self._size, self._names = min((self._pitch - 2) / longest, NAME), list(names)

    def draw(self, canvas: Canvas, left: float, buyers: Mapping[int, Box]) -> None:
        moment, top = self._moment, min(box.y for box in buyers.values())
        places = {j: left + k * self._pitch for k, j in enumerate(moment.shown.goods)}
        size = size_to_fit(TITLE, 12, self.width)
        canvas.text(left, top - self.heading_height + 8, TITLE, size, "soft")
        for j, x in places.items():
            self._draw_name(canvas, j, x, top)
        added = () if moment.blank else moment.frame.focus.added
        for i, row in buyers.items():
            buys = moment.buys(i)
            for j, x in places.items():
                cell = row._replace(x=x, width=self._pitch - min(GAP, self._pitch / 14))
                _draw_cell(canvas, cell, self._texts[i][j], buys.get(j), (i, j) in added)

    def _draw_name(self, canvas: Canvas, j: int, x: float, top: float) -> None:
        look = self._moment.look_of_good(j)
        name = ("❄" if look.sign == "❄" else "") + self._names[j]
        if self._slanted:
            x += min(self._pitch / 2, 14)
            canvas.text(x - 2, top - 7, name, self._size, look.colour, bold=True, angle=SLANT)
        else:
            x += (self._pitch - GAP) / 2
            canvas.text(
                x, top - HEADING / 2, name, self._size, look.colour, bold=True, align="centre"
            )


def _draw_cell(canvas: Canvas, cell: Box, utility: str, buy: Buy | None, is_new: bool) -> None:
    star = buy.star if buy else ""
    pen = Pen("edge", 2.5) if is_new else None
    canvas.box(cell, "edge-fill" if star == BEST else "panel", pen, min(cell.height / 8, 6))
    text = f"{star}{' ' if star and cell.width > 50 else ''}{utility}"
    size = size_to_fit(text, min(cell.height * 0.44, 18), cell.width - 5, bool(star))
    colour = "edge" if star else "soft" if utility == "0" else "ink"
    y = cell.y + cell.height * (0.36 if buy else 0.5)
    canvas.text(cell.centre[0], y, text, size, colour, bold=bool(star), align="centre")
    if buy:
        pad, height = min(cell.width * 0.1, 7), min(cell.height * 0.15, 9)
        bar = Box(cell.x + pad, cell.y + cell.height * 0.7, cell.width - 2 * pad, height)
        canvas.box(bar, "paper", Pen("rule", 0.8), 2)
        if share := 1 if star else min(buy.of_best, ALMOST):
            canvas.box(bar._replace(width=bar.width * share), "edge" if star else "soft", radius=2)
