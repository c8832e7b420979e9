"""What each row and column of a grid holds, so far as the user or the file's layout says.

`rules.py` decides the rest.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats.grid import Grid, Role
from fisher_core.formats.hints import name_in
from fisher_core.formats.labels import Label
from fisher_core.formats.numerals import BLANKS, is_numeral
from fisher_core.market import clean_name, listing

Choices = Mapping[int | str, Role]
"""Roles for rows or for columns, each given by its number in the file or by its label."""


@dataclass
class Lines:
    """The rows, or the columns, of a grid."""

    roles: list[Role | None]
    chosen: set[int] = field(default_factory=set)
    reasons: dict[int, str] = field(default_factory=dict)
    """Why a line was judged to be no part of the market."""

    def having(self, *roles: Role | None) -> list[int]:
        return [k for k, role in enumerate(self.roles) if role in roles]

    def guessed(self, role: Role) -> list[int]:
        return [k for k in self.having(role) if k not in self.chosen]

    def first(self, role: Role) -> int | None:
        return next(iter(self.having(role)), None)

    def give(self, role: Role, lines: Iterable[int]) -> None:
        for k in lines:
            self.roles[k] = role
            self.reasons.pop(k, None)

    def skip(self, lines: Iterable[int], reason: str) -> None:
        for k in lines:
            self.roles[k], self.reasons[k] = Role.IGNORED, reason

    def choose(self, found: list[int], role: Role, describe: Callable[[int], str]) -> None:
        if twice := [k for k in found if k in self.chosen and self.roles[k] is not role]:
            raise MarketError(f"Two roles are asked of {describe(twice[0])}; it can have one.")
        self.give(role, found)
        self.chosen.update(found)


class Roles:
    """A grid, with a role for each of its rows and columns. None is one that is still open."""

    def __init__(self, grid: Grid, value: Callable[[str], float | None]) -> None:
        self.grid, self.value = grid, value
        self.rows = Lines([None] * len(grid.row_numbers))
        self.columns = Lines([None] * len(grid.column_numbers))
        for lines, marks in ((self.rows, grid.row_marks), (self.columns, grid.column_marks)):
            for k, mark in marks.items():
                lines.roles[k] = mark.role
        self.headings = [""] * len(grid.column_numbers)
        self.labels: list[Label | None] = []  # what each heading suggests
        self.label_columns = [0]

    @property
    def is_long(self) -> bool:
        return Role.GOOD_NAMES in self.columns.roles

    def cells(self, j: int) -> list[str]:
        """A column's cells in the buyers' rows."""
        rows = zip(self.grid.cells, self.rows.roles, strict=True)
        return [cells[j] for cells, role in rows if role is None or role is Role.BUYER]

    def numbers(self, cells: Iterable[str]) -> list[float | None]:
        return list(map(self.value, cells))

    def labelled(self, *labels: Label) -> list[int]:
        """The open columns with such a heading."""
        return [j for j in self.columns.having(None) if self.labels[j] in labels]

    def label_column(self, i: int) -> int:
        """Where a row's name stands. That of the supplies or totals may stand in another column."""
        cells, places = self.grid.cells[i], self.label_columns
        worded = (j for j in places if cells[j] not in BLANKS and not is_numeral(cells[j]))
        return next(worded, places[0])

    def label(self, i: int) -> str:
        return self.grid.cells[i][self.label_column(i)]

    def column(self, j: int) -> str:
        return self.grid.column(j, self.headings[j])

    def row(self, i: int) -> str:
        return self.grid.row(i, "" if is_numeral(self.label(i)) else self.label(i))

    def choose_rows(self, choices: Choices) -> None:
        for key, role in choices.items():
            found = _find(key, self.grid.row_numbers, self.grid.cells, "row")
            if role in {Role.HEADINGS, Role.SUPPLY}:
                self.rows.skip(self.rows.guessed(role), "another row takes its place")
            self.rows.choose(found, role, self.grid.row)

    def choose_columns(self, choices: Choices) -> None:
        for key, role in choices.items():
            headings = [[heading] for heading in self.headings]
            found = _find(key, self.grid.column_numbers, headings, "column", self.headings)
            self.columns.choose(found, role, self.column)


def _find(
    key: int | str, numbers: list[int], lines: list[list[str]], kind: str, known: Iterable[str] = ()
) -> list[int]:
    """The lines that a label means; failing that, the one with that number in the file."""
    if isinstance(key, str) and (kind == "column" or not key.strip().isdecimal()):
        wanted = clean_name(key, f"The {kind}")
        for fold in (str, str.casefold):
            found = [
                k
                for k, cells in enumerate(lines)
                if any(fold(" ".join(name_in(c).split())) == fold(wanted) for c in cells if c)
            ]
            if found:
                return found
    if str(key).strip() in map(str, numbers):
        return [numbers.index(int(key))]
    shown = listing([quote(label) for label in known if label], 12)
    hint = f" The headings are {shown}." if shown else ""
    raise MarketError(f"The table has no {kind} {quote(key)}.{hint}")
