"""Each buyer's utilities, with a bar for the utility per coin and a star for the best buys."""

import math
from collections.abc import Sequence

from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import HEADING, Box
from fisher_core.figures.moment import Buy, Moment
from fisher_core.figures.text import fit_names, size_to_fit, width_of
from fisher_core.views.illustration import Card
from fisher_core.views.marks import WORDS

USUAL_WIDTH, GAP = 74, 4
NAME, SMALLEST_NAME, SLANTED_NAME, MEMBER = 14, 11, 11.5, 13
SLANT, LONGEST_SLANTED = 50, 84


class Utilities:
    """The grid. Names that do not fit above their columns are slanted."""

    def __init__(self, moment: Moment, room: float) -> None:
        self._moment, columns = moment, len(moment.goods)
        alone = [card.members[0] for card in moment.drawing.buyers if not card.title]
        self._texts = {i: moment.utilities(i) for i in alone}
        texts = [text for row in self._texts.values() for text in row.values()]
        widest = max((width_of(text, 14, True) for text in texts), default=0)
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

    def draw(self, canvas: Canvas, left: float, rows: Sequence[Box]) -> None:
        moment, top = self._moment, rows[0].y
        places = {j: left + k * self._pitch for k, j in enumerate(moment.goods)}
        if self._texts:
            size = size_to_fit(WORDS["utilities"], 14, self.width)
            canvas.text(left, top - self.heading_height + 8, WORDS["utilities"], size, "soft")
            for j, x in places.items():
                self._draw_name(canvas, j, x, top)
        added = () if moment.blank else moment.frame.focus.added
        for card, row in zip(moment.drawing.buyers, rows, strict=True):
            if card.title:
                box = row._replace(x=left + GAP, width=self.width - GAP)
                _draw_members(canvas, box, card, moment.market.buyers)
                continue
            buys = moment.buys(i := card.members[0])
            for j, x in places.items():
                cell = row._replace(x=x, width=self._pitch - min(GAP, self._pitch / 14))
                _draw_cell(canvas, cell, self._texts[i][j], buys.get(j), (i, j) in added)

    def _draw_name(self, canvas: Canvas, j: int, x: float, top: float) -> None:
        state = self._moment.drawing.good_states[j]
        look, name = self._moment.look(state), self._moment.sign(state) + self._names[j]
        if self._slanted:
            x += min(self._pitch / 2, 14)
            canvas.text(x - 2, top - 7, name, self._size, look.colour, bold=True, angle=SLANT)
        else:
            x += (self._pitch - GAP) / 2
            canvas.text(
                x, top - HEADING / 2, name, self._size, look.colour, bold=True, align="centre"
            )


def _draw_members(canvas: Canvas, box: Box, card: Card, names: Sequence[str]) -> None:
    """As many names as fit, and how many more. Those who have just arrived stand first, in bold."""
    arrived = card.arrived if len(card.arrived) < len(card.members) else ()
    order = [*arrived, *[i for i in card.members if i not in arrived]]
    names = fit_names(names, MEMBER, box.width * 0.6, True)
    lines, leading = max(min(int(box.height // (MEMBER * 1.15)), 3), 1), MEMBER * 1.15
    placed: list[tuple[float, int, str, bool]] = []
    x, line = 0.0, 0
    for k, i in enumerate(order):
        more, bold = len(order) - k - 1, i in arrived
        text = names[i] + "," * bool(more)
        width = width_of(text, MEMBER, bold)
        if x + width > box.width and line + 1 < lines:
            x, line = 0, line + 1
        spare = width_of(f" +{more}", MEMBER) if more and line + 1 == lines else 0
        if x + width + spare > box.width:
            placed.append((x, line, f"+{more + 1}", False))
            break
        placed.append((x, line, text, bold))
        x += width + MEMBER * 0.3
    for x, row, text, bold in placed:
        y = box.centre[1] + (row - line / 2) * leading
        canvas.text(box.x + x, y, text, MEMBER, "ink" if bold else "soft", bold=bold)


def _draw_cell(canvas: Canvas, cell: Box, utility: str, buy: Buy | None, is_new: bool) -> None:
    star = buy.star if buy else ""
    pen = Pen("edge", 2.5) if is_new else None
    canvas.box(cell, "edge-fill" if star else "panel", pen, min(cell.height / 8, 6))
    text = f"{star}{' ' if star and cell.width > 50 else ''}{utility}"
    size = size_to_fit(text, min(cell.height * 0.44, 18), cell.width - 5, bool(star))
    colour = "edge" if star else "soft" if utility == "0" else "ink"
    y = cell.y + cell.height * (0.36 if buy else 0.5)
    canvas.text(cell.centre[0], y, text, size, colour, bold=bool(star), align="centre")
    if buy:
        pad, height = min(cell.width * 0.1, 7), min(cell.height * 0.15, 9)
        bar = Box(cell.x + pad, cell.y + cell.height * 0.7, cell.width - 2 * pad, height)
        canvas.box(bar, "rule", radius=2)
        if buy.bar:
            canvas.box(
                bar._replace(width=bar.width * buy.bar), "edge" if star else "soft", radius=2
            )
