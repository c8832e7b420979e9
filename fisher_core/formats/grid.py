"""A table as text cells that remember where in their file they stood."""

from dataclasses import dataclass
from typing import NamedTuple


class Row(NamedTuple):
    """A row of a file that is not empty. The number is the one that a spreadsheet shows."""

    number: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Grid:
    """A rectangle of cells. Places are given as in the file, even after a swap."""

    cells: list[list[str]]
    row_numbers: list[int]
    column_numbers: list[int]
    swapped: bool = False

    def transposed(self) -> "Grid":
        cells = [list(column) for column in zip(*self.cells, strict=True)]
        return Grid(cells, self.column_numbers, self.row_numbers, not self.swapped)

    def row(self, i: int) -> str:
        return f"{'column' if self.swapped else 'row'} {self.row_numbers[i]}"

    def column(self, j: int) -> str:
        return f"{'row' if self.swapped else 'column'} {self.column_numbers[j]}"

    def place(self, i: int, j: int) -> str:
        row, column = sorted([self.row(i), self.column(j)], reverse=True)
        return f"{row.capitalize()}, {column}"
