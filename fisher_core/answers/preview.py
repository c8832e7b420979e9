"""A reading laid open for correction: the table with its roles, and the market or the refusal."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import Literal, TypedDict

from fisher_core.errors import MarketError
from fisher_core.formats.grid import Role, Sheet
from fisher_core.formats.reading import Reading, parse, read
from fisher_core.formats.roles import Choices, Lines, Roles
from fisher_core.formats.table import Table, short_title

Side = Literal["row", "column"]

OFFERED: dict[Side, list[Role]] = {
    "row": [Role.BUYER, Role.HEADINGS, Role.SUPPLY, Role.IGNORED],
    "column": [Role.GOOD, Role.NAMES, Role.BUDGET, Role.IGNORED, Role.GOOD_NAMES, Role.SUPPLY],
}

_FOR_MANY = {Role.BUYER, Role.GOOD, Role.IGNORED}
_MOST_ROWS, _MOST_COLUMNS, _MOST_CELLS, _LAST = 450, 200, 36_000, 10
_LONGEST_CELL = 80


class Change(TypedDict):
    """A role that the user gave to the line with this number in the file."""

    side: Side
    number: int
    role: str


class ShownLine(TypedDict):
    number: int
    name: str
    role: str
    """Blank if the user has to decide."""


class Shown(TypedDict):
    """All of a table that the app could open, and of a larger one the start and the end."""

    rows: list[ShownLine]
    columns: list[ShownLine]
    cells: list[list[str]]
    whole: bool


@dataclass(frozen=True)
class Preview:
    outcome: Reading | MarketError
    table: Shown | None = None


def preview(
    data: bytes | str,
    name: str = "",
    *,
    transpose: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    changes: Sequence[Change] = (),
) -> Preview:
    try:
        if not isinstance(sheet := parse(data, name, encoding), Sheet):
            return Preview(
                read(data, name, transpose=transpose, encoding=encoding, decimal=decimal)
            )
        rows, columns = _choices(changes, "row"), _choices(changes, "column")
        table = Table(sheet, transpose=transpose, decimal=decimal, rows=rows, columns=columns)
    except MarketError as error:
        return Preview(error)
    try:
        reading = Reading(table.market(short_title(PurePath(name).stem)), table.describe())
    except MarketError as error:
        return Preview(error, _shown(table.roles, error))
    return Preview(reading, _shown(table.roles, None))


def _choices(changes: Sequence[Change], side: Side) -> Choices:
    """A role that only one line can have goes to the last that was given it."""
    choices: dict[int | str, Role] = {}
    for change in changes:
        if change["side"] == side:
            if (role := Role(change["role"])) not in _FOR_MANY:
                choices = {number: other for number, other in choices.items() if other is not role}
            choices[change["number"]] = role
    return choices


def _shown(roles: Roles, error: MarketError | None) -> Shown:
    grid = roles.grid
    columns = _ends(len(grid.column_numbers), _MOST_COLUMNS)
    rows = _ends(len(grid.row_numbers), min(_MOST_ROWS, _MOST_CELLS // len(columns)))

    def role(lines: Lines, k: int) -> str:
        is_open = False
        return "" if is_open or (found := lines.roles[k]) is None else found.value

    return Shown(
        rows=[
            ShownLine(number=grid.row_numbers[i], name=grid.row(i), role=role(roles.rows, i))
            for i in rows
        ],
        columns=[
            ShownLine(
                number=grid.column_numbers[j], name=roles.column(j), role=role(roles.columns, j)
            )
            for j in columns
        ],
        cells=[[_printable(grid.cells[i][j]) for j in columns] for i in rows],
        whole=(len(rows), len(columns)) == (len(grid.row_numbers), len(grid.column_numbers)),
    )


def _ends(size: int, most: int) -> list[int]:
    return [*range(size)] if size <= most else [*range(most - _LAST), *range(size - _LAST, size)]


def _printable(cell: str) -> str:
    text = cell[:_LONGEST_CELL].encode(errors="replace").decode()
    return text + "…" * (len(cell) > _LONGEST_CELL)
