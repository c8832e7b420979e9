"""The editor's grid of text, to and from a market.

Row 0 holds the goods' names and the last row their supplies; column 0 holds the buyers' names and
column 1 their budgets.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import count

from fisher_core.errors import MarketError
from fisher_core.exact import decimal, spell
from fisher_core.formats import limits
from fisher_core.formats.grid import Role, Sheet, numbered
from fisher_core.formats.hints import name_in
from fisher_core.formats.numerals import BLANKS, AmbiguousNumber, Numerals, is_numeral, read_number
from fisher_core.formats.reading import Document, parse, read
from fisher_core.formats.table import Table
from fisher_core.market import BadName, Market, distinct_names

Cells = list[list[str]]

LONGEST_AS_TYPED = 12
"""Characters. A longer number of the market's own is rounded where it is drawn."""


class DraftError(MarketError):
    """A fault in the grid, at the cell (row, column) if it has one."""

    def __init__(self, message: str, cell: tuple[int, int] | None = None) -> None:
        super().__init__(message)
        self.cell = cell


def cells_of(market: Market) -> Cells:
    rows = zip(market.buyers, market.budgets, market.utilities, strict=True)
    return [
        ["", "", *market.goods],
        *[[name, *map(_typed, (budget, *utilities))] for name, budget, utilities in rows],
        ["", "", *map(_typed, market.supplies)],
    ]


def as_shown(value: Fraction, spelled: str) -> str:
    """A number of the market's own, which is drawn as it was typed rather than rounded.

    >>> as_shown(Fraction(2401, 2), "≈1201"), as_shown(Fraction(1, 2), "1/2")
    ('1200.5', '1/2')
    """
    typed = _typed(value)
    return typed if "≈" in spelled and len(typed) <= LONGEST_AS_TYPED else spelled


@lru_cache(1024)
def read_typed(text: str) -> Fraction:
    """A number in a field, where there is no decimal mark to choose. The error gives the cause."""
    try:
        return read_number(text)
    except AmbiguousNumber as error:
        raise AmbiguousNumber(f"{_readings(error)}; type the one that you mean") from None


def market_of(cells: Cells, title: str) -> Market:
    rows, columns = range(1, len(cells) - 1), range(2, len(cells[0]))
    goods = _names(cells, [(0, c) for c in columns], "Good")
    buyers = _names(cells, [(r, 0) for r in rows], "Buyer")

    def number(r: int, c: int, place: str) -> Fraction:
        try:
            return read_typed(cells[r][c])
        except MarketError as error:
            raise DraftError(f"{place}: {error}.", (r, c)) from None

    def utility(r: int, c: int) -> Fraction | int:
        place = f"Utility of {buyers[r - 1]} for {goods[c - 2]}"
        return number(r, c, place) if cells[r][c].strip() not in BLANKS else 0

    return Market(
        budgets=[number(r, 1, f"Budget of {buyers[r - 1]}") for r in rows],
        utilities=[[utility(r, c) for c in columns] for r in rows],
        supplies=[number(len(cells) - 1, c, f"Supply of {goods[c - 2]}") for c in columns],
        buyers=buyers,
        goods=goods,
        title=title,
    )


def unreadable(cells: Cells) -> list[tuple[int, int]]:
    """Every cell that should hold a number and does not."""

    def is_wrong(r: int, c: int) -> bool:
        is_supply = r == len(cells) - 1
        if (is_supply and c == 1) or (not is_supply and c > 1 and cells[r][c].strip() in BLANKS):
            return False
        try:
            read_number(cells[r][c])
        except MarketError:
            return True
        return False

    rows, columns = range(1, len(cells)), range(1, len(cells[0]))
    return [(r, c) for r in rows for c in columns if is_wrong(r, c)]


def pasted(cells: Cells, row: int, column: int, text: str) -> Cells:
    """The grid with a block of text put in at a cell, and grown to fit.

    A table with headings, put in at the first name, is read as a file is and replaces the grid.
    """
    try:
        sheet = _parsed(text, column)
        if not isinstance(sheet, Sheet) or (row <= 1 and not column and _has_headings(sheet)):
            return cells_of(read(text).market)
        if (
            row
            and column
            and _has_headings(sheet)
            and not any(map(is_numeral, sheet.rows[0].cells))
        ):
            raise MarketError("This table has headings: paste it on the first buyer's name.")
        return _with_block(cells, row, column, sheet)
    except AmbiguousNumber as error:
        advice = "Paste the table into Open, in the market's menu, and choose its decimal mark."
        raise AmbiguousNumber(f"Nothing was pasted. {_readings(error)}. {advice}") from None
    except MarketError as error:
        raise type(error)(f"Nothing was pasted. {error}") from None


def _readings(error: AmbiguousNumber) -> str:
    """The two ways to read the number, without the advice that is meant for a file."""
    return str(error).partition("; choose")[0]


def _parsed(text: str, column: int) -> Sheet | Document:
    """A spreadsheet copies a column with no tabs, so its commas and spaces may separate nothing.

    The lines stay whole unless one of them is a row of numbers, and is no number itself.
    """
    if "\t" in text.strip("\r\n"):
        return parse(text)
    lines = [line.strip() for line in text.splitlines()]
    whole = Sheet(numbered([line] for line in lines), "one column")
    if any(lines) and all(is_numeral(line) or line in BLANKS for line in lines):
        return whole
    sheet = parse(text)
    if not isinstance(sheet, Sheet) or sheet.separator not in (",", " "):
        return sheet
    split = [line for line in sheet.rows if len(line.cells) > 1]
    has_rows = any(
        all(is_numeral(cell) or cell in BLANKS for cell in line.cells[1:])
        and not (column and is_numeral(lines[line.number - 1]))
        for line in split
    )
    return whole if split and not has_rows else sheet


def _has_headings(sheet: Sheet) -> bool:
    if not any(any(map(is_numeral, line.cells[1:])) for line in sheet.rows[1:]):
        return False
    roles = Table(sheet).roles
    return roles.is_long or Role.HEADINGS in roles.rows.roles


def _block(sheet: Sheet, column: int) -> Cells:
    """Among a spreadsheet's numbers an empty row counts, or the rest would go to other buyers."""
    even = len({len(line.cells) for line in sheet.rows}) == 1
    lines = {
        line.number: line.cells
        for line in sheet.rows
        if (line.number not in sheet.marks or even) and line.filled[0].partition(" ")[0] != "#"
    }
    width = max(map(len, lines.values()), default=0)
    if (
        column
        and lines
        and len(lines) == len(sheet.rows)
        and (sheet.separator == "\t" or width == 1)
    ):
        return [lines.get(k, [""] * width) for k in range(1, max(lines) + 1)]
    return list(lines.values())


def _with_block(cells: Cells, row: int, column: int, sheet: Sheet) -> Cells:
    block = _block(sheet, column)
    size = (len(cells) + len(block)) * (len(cells[0]) + max(map(len, block), default=0))
    limits.check(size, limits.MAX_EDITED_CELLS, "With this block, the editor", "cells")
    grid = [list(line) for line in cells]
    on_supplies = row == len(grid) - 1 and len(block) == 1
    buyers = _unused("Buyer", {line[0] for line in grid}, len(grid) - 1)
    while not on_supplies and len(grid) - 1 < row + len(block):
        grid.insert(-1, [next(buyers), "1", *[""] * (len(grid[0]) - 2)])
    goods = _unused("Good", set(grid[0]), len(grid[0]) - 1)
    for _ in range(len(grid[0]), column + max(map(len, block), default=0)):
        for line, cell in zip(grid, [next(goods), *[""] * (len(grid) - 2), "1"], strict=True):
            line.append(cell)
    placed = {
        (r, c): cell for r, line in enumerate(block, row) for c, cell in enumerate(line, column)
    }
    numerals = Numerals(
        lambda: (cell for (r, c), cell in placed.items() if r and c), None, sheet.lone_point
    )
    for (r, c), cell in placed.items():
        grid[r][c] = _retyped(cell, numerals, len(block[0]) == 1) if r and c else name_in(cell)
    return grid


def _retyped(cell: str, numerals: Numerals, in_a_column: bool) -> str:
    """What cannot be read stays, to be put right. A block that reads two ways is refused."""
    try:
        return "" if cell in BLANKS else _typed(numerals.read(cell))
    except MarketError as error:
        if isinstance(error, AmbiguousNumber) and not in_a_column:
            raise
        return str(cell)


def _unused(kind: str, names: set[str], start: int) -> Iterator[str]:
    return (name for k in count(start) if (name := f"{kind} {k}") not in names)


def _names(cells: Cells, places: list[tuple[int, int]], kind: str) -> tuple[str, ...]:
    try:
        return distinct_names((cells[r][c] for r, c in places), lambda k: f"{kind} {k + 1}")
    except BadName as error:
        raise DraftError(str(error), places[error.index]) from None


def _typed(value: Fraction) -> str:
    """As a person would type it: 0.25 rather than 1/4, but 2/3."""
    if value.denominator == 1:
        return spell(value)
    text = decimal(value, 12)
    return spell(value) if "≈" in text else text
