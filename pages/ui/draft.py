"""The editor's grid of text, to and from a market.

Row 0 holds the goods' names and the last row their supplies; column 0 holds the buyers' names and
column 1 their budgets.
"""

from fractions import Fraction

from fisher_core import Market, MarketError
from fisher_core.exact import decimal, quote, spell
from fisher_core.formats import read_number
from fisher_core.market import clean_name
from fisher_core.teaching.recording import check_size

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

    market = Market(
        [number(r, 1, f"Budget of {buyers[r - 1]}") for r in rows],
        [[utility(r, c) for c in columns] for r in rows],
        [number(len(cells) - 1, c, f"Supply of {goods[c - 2]}") for c in columns],
        buyers, goods, title,
    )  # fmt: skip
    try:
        check_size(market)
    except MarketError as error:
        raise DraftError(str(error)) from None
    return market


def _names(cells: Cells, places: list[tuple[int, int]], kind: str) -> list[str]:
    names: list[str] = []
    for k, (r, c) in enumerate(places, 1):
        try:
            name = clean_name(cells[r][c], f"{kind} {k}")
        except MarketError as error:
            raise DraftError(str(error), (r, c)) from None
        if not name or name in names:
            cause = f"the name {quote(name)} is taken" if name else "the name is blank"
            raise DraftError(f"{kind} {k}: {cause}.", (r, c))
        names.append(name)
    return names


def _typed(value: Fraction) -> str:
    """As a person would type it: 0.25 rather than 1/4, but 2/3."""
    if value.denominator == 1:
        return spell(value)
    text = decimal(value, 12)
    return spell(value) if "≈" in text else text
