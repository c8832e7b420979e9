"""The editor's grid of text, to and from a market.

Row 0 holds the goods' names and the last row their supplies; column 0 holds the buyers' names and
column 1 their budgets.
"""

from fractions import Fraction
from itertools import count

from fisher_core.errors import MarketError
from fisher_core.exact import decimal, spell
from fisher_core.formats.notations.delimited import split_text
from fisher_core.formats.numerals import AmbiguousNumber, Numerals, read_number
from fisher_core.market import BadName, Market, distinct_names

Cells = list[list[str]]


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


def market_of(cells: Cells, title: str) -> Market:
    rows, columns = range(1, len(cells) - 1), range(2, len(cells[0]))
    goods = _names(cells, [(0, c) for c in columns], "Good")
    buyers = _names(cells, [(r, 0) for r in rows], "Buyer")

    def number(r: int, c: int, place: str) -> Fraction:
        try:
            return read_number(cells[r][c])
        except MarketError as error:
            raise DraftError(f"{place}: {error}.", (r, c)) from None

    def utility(r: int, c: int) -> Fraction | int:
        place = f"Utility of {buyers[r - 1]} for {goods[c - 2]}"
        return number(r, c, place) if cells[r][c].strip() else 0

    return Market(
        budgets=[number(r, 1, f"Budget of {buyers[r - 1]}") for r in rows],
        utilities=[[utility(r, c) for c in columns] for r in rows],
        supplies=[number(len(cells) - 1, c, f"Supply of {goods[c - 2]}") for c in columns],
        buyers=buyers,
        goods=goods,
        title=title,
    )


def pasted(cells: Cells, row: int, column: int, text: str) -> Cells:
    """The grid with a block of text put in at a cell, and grown to fit."""
    block = [line.cells for line in split_text(text)[0]]
    grid = [list(line) for line in cells]
    on_supplies = row == len(grid) - 1 and len(block) == 1
    while not on_supplies and len(grid) - 1 < row + len(block):
        name = _unused("Buyer", [line[0] for line in grid], len(grid) - 1)
        grid.insert(-1, [name, "1", *[""] * (len(grid[0]) - 2)])
    while len(grid[0]) < column + max(map(len, block), default=0):
        added = [_unused("Good", grid[0], len(grid[0]) - 1), *[""] * (len(grid) - 2), "1"]
        grid = [[*line, cell] for line, cell in zip(grid, added, strict=True)]
    placed = {
        (r, c): cell for r, line in enumerate(block, row) for c, cell in enumerate(line, column)
    }
    numerals = Numerals(lambda: (cell for (r, c), cell in placed.items() if r and c))
    for (r, c), cell in placed.items():
        grid[r][c] = _retyped(cell, numerals) if r and c else cell
    return grid


def _retyped(cell: str, numerals: Numerals) -> str:
    try:
        return _typed(numerals.read(cell))
    except AmbiguousNumber as error:
        raise AmbiguousNumber(f"Nothing was pasted: {error}.") from None
    except MarketError:
        return cell


def _unused(kind: str, names: list[str], start: int) -> str:
    return next(name for k in count(start) if (name := f"{kind} {k}") not in names)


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
