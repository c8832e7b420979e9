"""From a sheet to a market: its frame, the roles of its rows and columns, and then its cells."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import doubts, limits, looks, rules
from fisher_core.formats.framing import check_lengths, frame
from fisher_core.formats.grid import Doubt, Role, Sheet
from fisher_core.formats.hints import name_in
from fisher_core.formats.labels import unguard
from fisher_core.formats.numerals import BLANKS, AmbiguousNumber, Faulty, Numerals
from fisher_core.formats.roles import Choices, Roles
from fisher_core.market import (
    MAX_NAME,
    Market,
    blanks_notice,
    clean_name,
    distinct_names,
    listing,
    with_assumptions,
)

_ZERO, _ONE = Fraction(0), Fraction(1)


class Table:
    """A sheet with its roles worked out. It can be shown even if it makes no market."""

    def __init__(
        self,
        sheet: Sheet,
        *,
        transpose: bool = False,
        decimal: str | None = None,
        rows: Choices | None = None,
        columns: Choices | None = None,
    ) -> None:
        self._sheet, self._frame = sheet, frame(sheet)
        self.grid = self._frame.grid().transposed() if transpose else self._frame.grid()
        rough = Numerals(lambda: (c for row in self.grid.cells for c in row), decimal)
        self.roles = Roles(self.grid, cache(rough.roughly))
        rules.decide(self.roles, rows or {}, columns or {})
        self._numerals = Numerals(self._number_cells, decimal, sheet.lone_point)
        self._name_in = unguard if self.grid.saved else name_in
        self._buyers = self.roles.rows.having(Role.BUYER)
        self._goods = self.roles.columns.having(Role.GOOD)
        self._names = self.roles.columns.having(Role.NAMES)
        self._respelled: list[str] = []
        self._budget = self.roles.columns.first(Role.BUDGET)

    def market(self, title: str = "") -> Market:
        """The title given is the last resort."""
        uneven = self._check_lengths()
        doubts.check(self.roles)
        title = next(
            filter(None, map(short_title, [self._sheet.title, self._frame.title, title])), ""
        )
        market, blanks = self._long(title) if self.roles.is_long else self._wide(title)
        assumed = [*self._sheet.notices, *self._frame.notices, *uneven]
        assumed += [*doubts.assumptions(self.roles), *self._respelled, *self._numerals.notices]
        return with_assumptions(market, [*assumed, *([blanks_notice(blanks)] if blanks else [])])

    def doubts(self) -> list[Doubt]:
        """Those about a table that makes a market."""
        grid, lines = self.grid, self.roles.columns if self.grid.swapped else self.roles.rows
        settled = {
            (grid.column_numbers if grid.swapped else grid.row_numbers)[k] for k in lines.chosen
        }
        return [
            *(d for d in self._sheet.doubts if d.row not in settled),
            *doubts.doubts(self.roles),
        ]

    def describe(self) -> str:
        """The notation, and where each part of the market was found."""
        grid, rows, columns = self.grid, self.roles.rows, self.roles.columns
        long = self.roles.is_long
        parts = [
            ("goods", None if long else rows.first(Role.HEADINGS), grid.row),
            ("buyers", columns.first(Role.NAMES), grid.column),
            ("goods", columns.first(Role.GOOD_NAMES), grid.column),
            ("utilities", columns.first(Role.GOOD) if long else None, grid.column),
            ("budgets", self._budget, grid.column),
            ("supplies", rows.first(Role.SUPPLY), grid.row),
            ("supplies", columns.first(Role.SUPPLY), grid.column),
        ]
        found = ", ".join(f"{what} in {where(k)}" for what, k, where in parts if k is not None)
        swapped = ", with rows and columns swapped" if grid.swapped else ""
        return f"Read as {self._sheet.kind}{swapped}: {found or 'utilities only'}."

    def _check_lengths(self) -> list[str]:
        grid, swapped = self.grid, self.grid.swapped
        lines = self.roles.columns if swapped else self.roles.rows
        marks = grid.column_marks if swapped else grid.row_marks
        # A column that is skipped after a swap is a row of the file, and may be a short one.
        used = [
            k
            for k, role in enumerate(lines.roles)
            if role is not Role.IGNORED or (swapped and k not in marks and k not in lines.chosen)
        ]
        used.sort(key=lambda k: lines.roles[k] is Role.SUPPLY)
        if self._sheet.ragged or not used:
            return []
        return check_lengths([self._frame.rows[k] for k in used], self._sheet.separator)

    def _wide(self, title: str) -> tuple[Market, int]:
        """A row for each buyer and a column for each good. Also counts the blanks."""
        grid, top = self.grid, self.roles.rows.first(Role.HEADINGS)
        if (j := self.roles.columns.first(Role.SUPPLY)) is not None:
            raise MarketError(
                f"Supplies can stand in {self.roles.column(j)} only if another column holds the "
                "goods' names. If each good has a row, swap rows and columns."
            )
        goods = buyers = None
        if top is not None:
            named = (self._name(top, [j]) for j in self._goods)
            goods = distinct_names(named, lambda k: grid.place(top, self._goods[k]))
        if self._names:
            named = (self._name(i, self._names) for i in self._buyers)
            buyers = distinct_names(named, lambda k: grid.place(self._buyers[k], self._names[0]))
        budgets = [self._required(i, self._budget, "budget") for i in self._buyers]
        utilities = [self._utilities(i) for i in self._buyers]
        blanks = sum(grid.cells[i][j] in BLANKS for i in self._buyers for j in self._goods)
        return Market(budgets, utilities, self._supplies(), buyers, goods, title), blanks

    def _long(self, title: str) -> tuple[Market, int]:
        """A row for each pair of a buyer and a good."""
        grid, columns = self.grid, self.roles.columns
        if not self._names or len(self._goods) > 1 or Role.SUPPLY in self.roles.rows.roles:
            raise MarketError(
                "With the goods' names in a column, a table needs a column of the buyers' names "
                "and just one of utilities; its supplies stand in a column too."
            )
        buyers: dict[str, list[int]] = {}
        goods: dict[str, list[int]] = {}
        pairs: dict[tuple[str, str], int] = {}
        of_goods = columns.having(Role.GOOD_NAMES)
        typed = [
            (self._one_name(i, self._names), self._one_name(i, of_goods)) for i in self._buyers
        ]
        for i, (buyer, good) in zip(self._buyers, self._spelled_alike(typed), strict=True):
            if (first := pairs.setdefault((buyer, good), i)) != i:
                raise MarketError(
                    f"{grid.row(i).capitalize()}: the utility of {quote(buyer)} for {quote(good)} "
                    f"is already in {grid.row(first)}. Keep one of the two."
                )
            buyers.setdefault(buyer, []).append(i)
            goods.setdefault(good, []).append(i)
        limits.check(len(buyers) * len(goods), limits.MAX_CELLS, "The market", "buyer-good pairs")
        [j] = self._goods
        known = {
            pair: self._number(i, j) for pair, i in pairs.items() if grid.cells[i][j] not in BLANKS
        }
        market = Market(
            budgets=[self._agreed(rows, self._budget, "budget") for rows in buyers.values()],
            utilities=[[known.get((buyer, good), _ZERO) for good in goods] for buyer in buyers],
            supplies=[
                self._agreed(rows, columns.first(Role.SUPPLY), "supply") for rows in goods.values()
            ],
            buyers=list(buyers),
            goods=list(goods),
            title=title,
        )
        return market, len(buyers) * len(goods) - len(known)

    def _spelled_alike(self, pairs: list[tuple[str, str]]) -> list[tuple[str, str]]:
        """Names that differ by a slip are one name, unless a pair would then stand twice."""
        sides = [[pair[side] for pair in pairs] for side in (0, 1)]
        for k, names in enumerate(sides):
            usual: dict[str, str] = {}
            for name, _ in Counter(names).most_common():
                usual.setdefault(looks.loosely(name), name)
            meant = {name: usual[looks.loosely(name)] for name in dict.fromkeys(names)}
            merged = [meant[name] for name in names]
            slips = [f"{quote(a)} as {quote(b)}" for a, b in meant.items() if a != b]
            if slips and len(set(zip(merged, sides[1 - k], strict=True))) == len(pairs):
                sides[k] = merged
                self._respelled.append(f"Read as one name: {listing(slips)}.")
        return list(zip(*sides, strict=True))

    def _agreed(self, rows: list[int], j: int | None, what: str) -> Fraction:
        """A number that a long table may give once, or repeat in each row that it concerns."""
        if j is None:
            return _ONE
        first, *rest = [i for i in rows if self.grid.cells[i][j] not in BLANKS] or rows
        number = self._required(first, j, what)
        for i in rest:
            if self._number(i, j) != number:
                raise MarketError(
                    f"{self._place(i, j)}: {self.grid.row(first)} has another {what}."
                )
        return number

    def _name(self, i: int, columns: Sequence[int]) -> str:
        cells = self.grid.cells[i]
        for j in columns:
            if isinstance(cell := cells[j], Faulty) and cell.startswith("="):
                raise MarketError(f"{self.grid.place(i, j)}: {quote(cell)} {cell.cause}.")
        return " ".join(self._name_in(cells[j]) for j in columns)

    def _one_name(self, i: int, columns: Sequence[int]) -> str:
        return distinct_names([self._name(i, columns)], lambda _: self.grid.place(i, columns[0]))[0]

    def _supplies(self) -> list[Fraction] | None:
        if (i := self.roles.rows.first(Role.SUPPLY)) is None:
            return None
        j, guessed = self._budget, i not in {*self.roles.rows.chosen, *self.grid.row_marks}
        cell = "" if j is None or j == self.roles.label_column(i) else self.grid.cells[i][j]
        if guessed and j is not None and cell not in {*BLANKS, "0"}:
            raise MarketError(
                f"{self.grid.place(i, j)}: {quote(self.roles.label(i))} marks the supplies, so "
                f"its budget must be blank, not {quote(cell)}. {doubts.RENAME}"
            )
        return [self._required(i, j, "supply") for j in self._goods]

    def _utilities(self, i: int) -> list[Fraction]:
        cells = self.grid.cells[i]
        return [_ZERO if cells[j] in BLANKS else self._number(i, j) for j in self._goods]

    def _required(self, i: int, j: int | None, what: str) -> Fraction:
        if j is None:
            return _ONE
        if self.grid.cells[i][j] in BLANKS:
            message = f"{self._place(i, j)}: the {what} is blank; write 0 if it is none."
            is_last = i == self._buyers[-1] and not self.roles.is_long
            if what == "budget" and is_last and Role.SUPPLY not in self.roles.rows.roles:
                message += " If the row holds the supplies, choose it as the supply row."
            raise MarketError(message)
        return self._number(i, j)

    def _number(self, i: int, j: int) -> Fraction:
        try:
            return self._numerals.read(self.grid.cells[i][j])
        except MarketError as error:
            message = f"{self._place(i, j)}: {error}."
            cells = looks.given(self.roles.cells(j))
            odd = looks.mostly_words(cells) or looks.times(cells, expected=True)
            if odd and j in self._goods and not isinstance(error, AmbiguousNumber):
                message += f" If {self.grid.column(j)} is no good, have it ignored."
                raise Doubt(message, {"ignore": self.grid.column_numbers[j]}) from None
            raise type(error)(message) from None

    def _place(self, i: int, j: int) -> str:
        """A cell's row and column, with their names where they have any."""
        labels = [*(self.grid.cells[i][k] for k in self._names), self.roles.headings[j]]
        names = ", ".join(quote(self._name_in(label))[1:-1] for label in labels if label)
        return self.grid.place(i, j) + (f" ({names})" if names else "")

    def _number_cells(self) -> Iterator[str]:
        columns = self.roles.columns.having(Role.BUDGET, Role.GOOD, Role.SUPPLY)
        rows = self.roles.rows.having(Role.BUYER, Role.SUPPLY)
        return (self.grid.cells[i][j] for i in rows for j in columns)


def short_title(text: str) -> str:
    """A title is only a label, so one that is too long is shortened rather than refused."""
    try:
        return clean_name(text[: 10 * MAX_NAME], "The title")
    except MarketError:
        printable = "".join(c for c in " ".join(text[:MAX_NAME].split()) if c.isprintable())
        return printable[: MAX_NAME // 3] + "…"
