"""From a table's cells to a market."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats.grid import Grid
from fisher_core.formats.labels import unguard
from fisher_core.formats.numerals import Faulty, LonePoint, Numerals
from fisher_core.formats.roles import RENAME, Layout, find_layout
from fisher_core.market import Market, count, distinct_names, with_assumptions

_BLANKS = frozenset({"", "-", "–", "—"})
_ZERO = Fraction(0)


class Table:
    """A grid with its layout worked out, ready to be read."""

    def __init__(self, grid: Grid, decimal: str | None, lone_point: LonePoint) -> None:
        self.grid = grid
        self.layout: Layout = find_layout(grid)
        self.numerals = Numerals(self._number_cells, decimal, lone_point)

    def market(self, title: str, notices: Sequence[str]) -> Market:
        goods, buyers = self._goods(), self._buyers()
        budgets = self._budgets()
        utilities = [self._utilities(i) for i in self.layout.buyer_rows]
        market = Market(budgets, utilities, self._supplies(), buyers, goods, title)
        assumed = [*self.layout.notices, *self.numerals.notices, *self._blanks()]
        return with_assumptions(market, [*notices, *assumed, *_sums(market)])

    def describe(self) -> str:
        """Where each part of the market was found."""
        grid, layout = self.grid, self.layout
        parts = [
            ("goods", 0 if layout.has_headings else None, grid.row),
            ("buyers", layout.name_column, grid.column),
            ("budgets", layout.budget_column, grid.column),
            ("supplies", layout.supply_row, grid.row),
        ]
        found = [f"{what} in {where(k)}" for what, k, where in parts if k is not None]
        return ", ".join(found) or "utilities only"

    def _goods(self) -> list[str] | None:
        if not self.layout.has_headings:
            return None
        return self._names([(0, j) for j in self.layout.good_columns])

    def _buyers(self) -> list[str] | None:
        if (j := self.layout.name_column) is None:
            return None
        return self._names([(i, j) for i in self.layout.buyer_rows])

    def _names(self, places: list[tuple[int, int]]) -> list[str]:
        cells = [self.grid.cells[i][j] for i, j in places]
        for cell, place in zip(cells, places, strict=True):
            if isinstance(cell, Faulty) and cell.startswith("="):
                raise MarketError(f"{self.grid.place(*place)}: {quote(cell)} {cell.cause}.")
        return list(distinct_names(map(unguard, cells), lambda k: self.grid.place(*places[k])))

    def _budgets(self) -> list[Fraction]:
        j = self.layout.budget_column
        rows = self.layout.buyer_rows
        return [Fraction(1) if j is None else self._required(i, j, "budget") for i in rows]

    def _supplies(self) -> list[Fraction] | None:
        i, budget = self.layout.supply_row, self.layout.budget_column
        if i is None:
            return None
        if budget is not None and (name := self.layout.name_column) is not None:
            cells = self.grid.cells[i]
            if cells[budget].lower() not in {*_BLANKS, "0", "nan", "na", "n/a"}:
                raise MarketError(
                    f"{self.grid.place(i, budget)}: {quote(cells[name])} marks the supplies, so "
                    f"its budget must be blank, not {quote(cells[budget])}. {RENAME}"
                )
        return [self._required(i, j, "supply") for j in self.layout.good_columns]

    def _utilities(self, i: int) -> list[Fraction]:
        cells = self.grid.cells[i]
        columns = self.layout.good_columns
        return [_ZERO if cells[j] in _BLANKS else self._number(i, j) for j in columns]

    def _required(self, i: int, j: int, what: str) -> Fraction:
        if self.grid.cells[i][j] in _BLANKS:
            raise MarketError(f"{self._place(i, j)}: the {what} is blank; write 0 if it is none.")
        return self._number(i, j)

    def _number(self, i: int, j: int) -> Fraction:
        try:
            return self.numerals.read(self.grid.cells[i][j])
        except MarketError as error:
            raise type(error)(f"{self._place(i, j)}: {error}.") from None

    def _place(self, i: int, j: int) -> str:
        """A cell's row and column, with their names where they have any."""
        cells, name = self.grid.cells, self.layout.name_column
        labels = [] if name is None else [cells[i][name]]
        labels += [cells[0][j]] if self.layout.has_headings else []
        names = ", ".join(quote(unguard(label))[1:-1] for label in labels)
        return self.grid.place(i, j) + (f" ({names})" if names else "")

    def _number_cells(self) -> Iterator[str]:
        layout = self.layout
        columns = [j for j in [layout.budget_column, *layout.good_columns] if j is not None]
        return (row[j] for row in self.grid.cells[layout.has_headings :] for j in columns)

    def _blanks(self) -> list[str]:
        rows = (self.grid.cells[i] for i in self.layout.buyer_rows)
        blanks = sum(row[j] in _BLANKS for row in rows for j in self.layout.good_columns)
        return [f"A blank utility is read as 0 ({count(blanks, 'cell')})."] if blanks else []


def _sums(market: Market) -> list[str]:
    """Totals under a label that is not known as such still add up, which gives them away."""
    rows = market.utilities
    notices = []
    if _last_is_sum(list(zip(*rows, strict=True))):
        notices.append(f"{market.buyers[-1]} is read as a buyer, but looks like a row of totals.")
    if _last_is_sum(rows):
        notices.append(f"{market.goods[-1]} is read as a good, but looks like a column of totals.")
    return notices


def _last_is_sum(lines: Sequence[Sequence[Fraction]]) -> bool:
    def adds_up(line: Sequence[Fraction]) -> bool:
        # Adding many unlike fractions exactly would take long, and totals are not like that.
        return all(x.denominator <= 10**4 for x in line) and sum(line[:-1]) == line[-1]

    mixed = (line for line in lines if sum(map(bool, line)) > 2)
    return all(map(adds_up, lines)) and next(mixed, None) is not None and len(lines) > 1
