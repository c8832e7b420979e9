"""A reading laid open for correction: the table with its roles, and the market or the refusal."""

import re
from collections.abc import Sequence
from pathlib import PurePath
from typing import Literal, NamedTuple, TypedDict

from fisher_core.errors import MarketError
from fisher_core.formats.grid import Doubt, Role, Sheet
from fisher_core.formats.reading import Reading, parse, read
from fisher_core.formats.roles import Choices, Roles
from fisher_core.formats.table import Table, short_title

Side = Literal["row", "column"]

OFFERED: dict[Side, list[Role]] = {
    "row": [Role.BUYER, Role.HEADINGS, Role.SUPPLY, Role.IGNORED],
    "column": [Role.GOOD, Role.NAMES, Role.BUDGET, Role.IGNORED, Role.GOOD_NAMES, Role.SUPPLY],
}

_FOR_MANY = {Role.BUYER, Role.GOOD, Role.IGNORED}
_MOST_ROWS, _MOST_COLUMNS, _MOST_CELLS, _LAST = 450, 200, 36_000, 10
_LONGEST_CELL = 80
_PLACE = re.compile(r"Row (\d+)(?:, column (\d+))?")
"""How the refusal of a cell or a row begins."""


class Change(TypedDict):
    """A role that the user gave to the line with this number in the file."""

    side: Side
    number: int
    role: str


class ShownLine(TypedDict):
    number: int
    name: str
    role: str


class Shown(TypedDict):
    """All of a table that the app could open, and of a larger one the start and the end."""

    rows: list[ShownLine]
    columns: list[ShownLine]
    cells: list[list[str]]
    whole: bool
    marked: list[tuple[int, int]]
    """The numbers of the row and column of each doubt or fault. 0 stands for all."""


class Preview(NamedTuple):
    outcome: Reading | MarketError
    table: Shown | None = None
    sheets: Sequence[str] = ()  # of a workbook, the one that was read first


def preview(
    data: bytes | str,
    name: str = "",
    *,
    transpose: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    changes: Sequence[Change] = (),
) -> Preview:
    sheets: Sequence[str] = ()
    try:
        if not isinstance(found := parse(data, name, encoding, sheet), Sheet):
            return Preview(
                read(data, name, transpose=transpose, encoding=encoding, decimal=decimal)
            )
        rows, columns, sheets = _choices(changes, "row"), _choices(changes, "column"), found.tabs
        table = Table(found, transpose=transpose, decimal=decimal, rows=rows, columns=columns)
    except MarketError as error:
        return Preview(error.with_traceback(None), sheets=sheets)
    try:
        market = table.market(short_title(PurePath(name).stem))
    except MarketError as error:
        return Preview(error.with_traceback(None), _shown(table.roles, [error]), sheets)
    reading = Reading(market, table.describe(), table.doubts())
    return Preview(reading, _shown(table.roles, reading.doubts), sheets)


def _choices(changes: Sequence[Change], side: Side) -> Choices:
    """A role that only one line can have goes to the last that was given it."""
    choices: dict[int | str, Role] = {}
    for change in changes:
        if change["side"] == side:
            if (role := Role(change["role"])) not in _FOR_MANY:
                choices = {number: other for number, other in choices.items() if other is not role}
            choices[change["number"]] = role
    return choices


def _shown(roles: Roles, troubles: Sequence[MarketError]) -> Shown:
    grid, marked = roles.grid, [_place(trouble, roles.grid.swapped) for trouble in troubles]
    marked = [place for place in marked if any(place)]
    columns = _ends(grid.column_numbers, _MOST_COLUMNS, [j for _, j in marked])
    most_rows = min(_MOST_ROWS, _MOST_CELLS // len(columns))
    rows = _ends(grid.row_numbers, most_rows, [i for i, _ in marked])

    def line(number: int, name: str, role: Role | None) -> ShownLine:
        return ShownLine(number=number, name=name, role=(role or Role.IGNORED).value)

    return Shown(
        rows=[line(grid.row_numbers[i], grid.row(i), roles.rows.roles[i]) for i in rows],
        columns=[
            line(grid.column_numbers[j], roles.column(j), roles.columns.roles[j]) for j in columns
        ],
        cells=[[_printable(grid.cells[i][j]) for j in columns] for i in rows],
        whole=(len(rows), len(columns)) == (len(grid.row_numbers), len(grid.column_numbers)),
        marked=marked,
    )


def _place(trouble: MarketError, swapped: bool) -> tuple[int, int]:
    if isinstance(trouble, Doubt) and (trouble.row or trouble.column):
        return trouble.row, trouble.column
    found = _PLACE.match(str(trouble))
    row, column = (int(found[1]), int(found[2] or 0)) if found else (0, 0)
    return (column, row) if swapped else (row, column)


def _ends(numbers: list[int], most: int, marked: list[int]) -> list[int]:
    end = len(numbers) - _LAST
    return [k for k, n in enumerate(numbers) if k < most - _LAST or k >= end or n in marked]


def _printable(cell: str) -> str:
    text = cell[:_LONGEST_CELL].encode(errors="replace").decode()
    return text + "…" * (len(cell) > _LONGEST_CELL)
