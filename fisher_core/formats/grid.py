"""What every notation becomes: rows of text cells that remember where in their file they stood."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats.numerals import LonePoint


class Role(Enum):
    """What a row or a column holds."""

    HEADINGS = "Headings"
    BUYER = "Buyer"
    NAMES = "Names"
    BUDGET = "Budget"
    GOOD = "Good"
    GOOD_NAMES = "Goods' names"
    """Makes the table a long one, with a row for each pair of a buyer and a good."""
    SUPPLY = "Supply"
    IGNORED = "Ignored"


class Row(NamedTuple):
    """A row of a file that is not empty. The number is the one that a spreadsheet shows."""

    number: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


def numbered(lines: Iterable[list[str]]) -> list[Row]:
    return [Row(number, cells) for number, cells in enumerate(lines, 1) if any(cells)]


class Mark(NamedTuple):
    """A role that follows from where a row stands in its file, and the words that say so."""

    role: Role
    why: str


TURNED_SIZE = Mark(Role.IGNORED, "as the size of the table, with the goods in rows")
WORKING = Mark(Role.IGNORED, "as working below the table")


class Doubt(MarketError):
    """Two readings are plausible. It is raised if neither is likely, and otherwise told.

    Each of the `options` is an argument of `read_market` that settles it.
    """

    def __init__(
        self, text: str, options: Mapping[str, object] | None = None, row: int = 0, column: int = 0
    ) -> None:
        super().__init__(text)
        self.options, self.row, self.column = options or {}, row, column


@dataclass(frozen=True)
class Sheet:
    """A file's rows, before anything is known of their meaning."""

    rows: list[Row]
    kind: str
    """As in "Read as a LaTeX table"."""
    separator: str = ""
    lone_point: LonePoint = "decimal"
    ragged: bool = False
    """Whether a row may leave out the blanks at its end, as in a workbook."""
    marks: dict[int, Mark] = field(default_factory=dict)
    """By the row's number."""
    title: str = ""
    notices: Sequence[str] = ()
    doubts: Sequence[Doubt] = ()
    tabs: Sequence[str] = ()
    """The sheets of its workbook that hold anything, its own first."""


@dataclass(frozen=True)
class Grid:
    """A rectangle of cells. Places are given as in the file, even after a swap."""

    cells: list[list[str]]
    row_numbers: list[int]
    column_numbers: list[int]
    row_marks: dict[int, Mark]
    column_marks: dict[int, Mark]
    saved: bool
    """Whether the table is laid out as `write_market` does it, which leaves nothing to guess."""
    swapped: bool = False

    def transposed(self) -> "Grid":
        return replace(
            self,
            cells=[list(column) for column in zip(*self.cells, strict=True)],
            row_numbers=self.column_numbers,
            column_numbers=self.row_numbers,
            row_marks=self.column_marks,
            column_marks=self.row_marks,
            saved=False,
            swapped=not self.swapped,
        )

    def row(self, i: int, label: str = "") -> str:
        return _line("column" if self.swapped else "row", self.row_numbers[i], label)

    def column(self, j: int, heading: str = "") -> str:
        return _line("row" if self.swapped else "column", self.column_numbers[j], heading)

    def place(self, i: int, j: int) -> str:
        row, column = sorted([self.row(i), self.column(j)], reverse=True)
        return f"{row.capitalize()}, {column}"


def _line(kind: str, number: int, label: str) -> str:
    return f"{kind} {number} ({quote(label)})" if label else f"{kind} {number}"
