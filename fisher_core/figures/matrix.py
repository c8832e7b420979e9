"""Tables of buyers by goods that fill a slide: the market itself, and the bang per buck."""

from collections.abc import Sequence
from typing import NamedTuple

from fisher_core.figures.canvas import Canvas, Pen
from fisher_core.figures.layout import Box
from fisher_core.figures.moment import Moment, as_typed
from fisher_core.figures.text import fit_names, lines_within, size_to_fit, width_of
from fisher_core.market import Market
from fisher_core.views.marks import WORDS, State
from fisher_core.views.short_names import short_forms

WIDEST_COLUMN, TALLEST_ROW, HEAD_LINES = 210, 72, 3
LONGEST_NAME = 30


class Cell(NamedTuple):
    text: str
    note: str = ""  # in smaller type, underneath
    colour: str = "ink"
    fill: str = "panel"
    bold: bool = False
    in_focus: bool = False


def draw_bang_per_buck(canvas: Canvas, moment: Moment) -> None:
    """Of those who share a card, the first stands for all."""
    drawing, goods, buyers = (
        moment.drawing,
        _brief(moment.market.goods),
        _brief(moment.market.buyers),
    )
    heads = [
        _name(moment, goods[j], drawing.good_states[j], f"{WORDS['price']} {moment.prices[j]}")
        for j in moment.goods
    ]
    firsts = [card.members[0] for card in drawing.buyers]
    names = [_name(moment, buyers[i], drawing.buyer_states[i]) for i in firsts]
    _draw_matrix(canvas, heads, names, [_bangs(moment, i) for i in firsts])


def draw_market(canvas: Canvas, market: Market, most: int, fractions: bool) -> None:
    """Budgets, utilities and supplies, of the first `most` buyers and goods."""
    heads = [Cell(name) for name in ["Budget", *_brief(market.goods)[:most]]]
    names = [Cell(name) for name in _brief(market.buyers)[:most]]
    rows = [
        [
            Cell(budget, fill="band", bold=True),
            *map(Cell, as_typed(utilities[:most], fractions)),
        ]
        for budget, utilities in zip(
            as_typed(market.budgets[:most], fractions), market.utilities, strict=False
        )
    ]
    if any(supply != 1 for supply in market.supplies):
        supplies = as_typed(market.supplies[:most], fractions)
        names.append(Cell("Supply", colour="soft"))
        rows.append([Cell("", fill="paper"), *[Cell(text, fill="band") for text in supplies]])
    _draw_matrix(canvas, heads, names, rows)


def _brief(names: Sequence[str]) -> Sequence[str]:
    """Names that a few lines can hold."""
    return [next(f for f in forms if len(f) <= LONGEST_NAME) for forms in short_forms(tuple(names))]


def _name(moment: Moment, name: str, state: State, note: str = "") -> Cell:
    return Cell(f"{moment.sign(state)} {name}".strip(), note, moment.look(state).colour)


def _bangs(moment: Moment, i: int) -> list[Cell]:
    buys, utilities = moment.buys(i), moment.utilities(i)
    texts = moment.spelled({j: buy.per_coin for j, buy in buys.items()})
    return [
        Cell(
            text=f"{buys[j].star} {texts[j]}".strip(),
            note=f"{utilities[j]} ÷ {moment.prices[j]}",
            colour="edge" if buys[j].star else "ink",
            fill="edge-fill" if buys[j].star else "panel",
            bold=True,
            in_focus=(i, j) in moment.frame.focus.added,
        )
        if j in buys
        else Cell("–", colour="soft")
        for j in moment.goods
    ]


def _draw_matrix(
    canvas: Canvas, heads: Sequence[Cell], names: Sequence[Cell], rows: Sequence[Sequence[Cell]]
) -> None:
    """In the middle of the canvas, as large as is comfortable."""
    size = min(canvas.height / (len(rows) + 2) * 0.45, 22)
    longest = max(width_of(name.text, size, True) for name in names)
    first = min(longest + size, canvas.width * (0.2 if len(heads) > 6 else 0.3))
    widest = max(width_of(cell.text, size, True) for row in rows for cell in row)
    pitch = min((canvas.width - first) / len(heads), max(WIDEST_COLUMN, widest + size))
    head_size = _size_of_words([head.text for head in heads], size, pitch - 6)
    lines = [lines_within(head.text, head_size, pitch - 6, HEAD_LINES, True) for head in heads]
    head = head_size * 1.2 * (max(map(len, lines)) + any(head.note for head in heads)) + 8
    height = min((canvas.height - head) / len(rows), TALLEST_ROW)
    left = (canvas.width - first - pitch * len(heads)) / 2
    top = (canvas.height - height * len(rows) + head) / 2
    for k, (cell, words) in enumerate(zip(heads, lines, strict=True)):
        _draw_head(canvas, Box(left + first + k * pitch, 0, pitch, top), cell, words, head_size)
    name_size = max(min(size * (first - size) / (longest or 1), size), min(size, 12))
    fitted = fit_names([name.text for name in names], name_size, first - size * 0.6, True)
    for r, row in enumerate(rows):
        y = top + r * height
        canvas.text(left, y + height / 2, fitted[r], name_size, names[r].colour, bold=True)
        for k, cell in enumerate(row):
            box = Box(left + first + k * pitch + 1.5, y + 1.5, pitch - 3, height - 3)
            _draw_cell(canvas, box, cell, size)


def _size_of_words(texts: Sequence[str], size: float, room: float) -> float:
    """Type in which no word has to be broken, while that can still be read."""
    words = [word for text in texts for word in text.split()]
    fitting = min((size_to_fit(word, size, room * 0.99, True) for word in words), default=size)
    return max(fitting, min(size, 11))


def _draw_head(canvas: Canvas, box: Box, cell: Cell, lines: Sequence[str], size: float) -> None:
    x, y = box.centre[0], box.bottom - 4 - size * 0.6
    if cell.note:
        small = size_to_fit(cell.note, size * 0.85, box.width - 4)
        canvas.text(x, y, cell.note, small, "soft", align="centre")
        y -= size * 1.2
    for k, line in enumerate(reversed(lines)):
        canvas.text(x, y - k * size * 1.2, line, size, cell.colour, bold=True, align="centre")


def _draw_cell(canvas: Canvas, box: Box, cell: Cell, size: float) -> None:
    canvas.box(box, cell.fill, Pen("edge", 2.5) if cell.in_focus else None, 5)
    x, y = box.centre
    if cell.note and box.height >= 42:
        small = size_to_fit(cell.note, size * 0.68, box.width - 8)
        canvas.text(x, y + size * 0.65, cell.note, small, "soft", align="centre")
        y -= size * 0.42
    size = size_to_fit(cell.text, size, box.width - 8, cell.bold)
    canvas.text(x, y, cell.text, size, cell.colour, bold=cell.bold, align="centre")
