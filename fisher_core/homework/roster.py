"""Students' names, from a list or from a course system's export."""

import re

from fisher_core.errors import MarketError
from fisher_core.formats.grid import Row, Sheet
from fisher_core.formats.labels import unguard
from fisher_core.formats.notations.decoding import decode
from fisher_core.formats.notations.delimited import split_text, with_plain_line_ends
from fisher_core.formats.numerals import is_numeral
from fisher_core.formats.reading import parse
from fisher_core.market import clean_name

_FIRST = re.compile(r"(?:first|given|fore) ?names?|vorname|prénom|nombre")
_LAST = re.compile(r"(?:last|family|sur) ?names?|nachname|nom|apellidos?")
_WHOLE = re.compile(r"(?:(?:full|student'?s?|display|sortable) ?)?names?|students?")
_OTHER = re.compile(r"e-?mail(?: address)?|(?:\w+ )?(?:id|number)|username|groups?|section")
_NO_STUDENT = {"points possible", "student, test", "test student", "overall average"}
_MOST_ABOVE = 5


def read_roster(data: bytes) -> list[str]:
    """In the file's order. Two students may have one name.

    >>> read_roster(b"Last name,First name,Email\\nLee,Ada,a@x.org"), read_roster(b"Lee, Ada")
    (['Ada Lee'], ['Lee, Ada'])
    """
    rows = _rows(data)
    top = next((k for k, row in enumerate(rows[:_MOST_ABOVE]) if _is_headings(row)), -1)
    columns = _name_columns(rows[top]) if top >= 0 else []
    names = []
    for number, cells in rows[top + 1 :]:
        if columns:
            name = " ".join(unguard(cells[j]) for j in columns if j < len(cells))
        else:
            name = ", ".join(unguard(cell) for cell in cells if _may_be_a_name(cell))
        if not name.strip() and (not columns or any("@" in cell for cell in cells)):
            raise MarketError(f'Row {number} of the roster has no name. Head the names "Name".')
        name = clean_name(name, f"The name in row {number} of the roster")
        if name and name.casefold() not in _NO_STUDENT:
            names.append(name)
    if not names:
        raise MarketError("The roster has no names. Give it one student a line.")
    return names


def _rows(data: bytes) -> list[Row]:
    """Spaces never separate columns here, since names are full of them."""
    if data.startswith((b"PK", b"\xd0\xcf", b"%PDF")) and isinstance(sheet := parse(data), Sheet):
        return sheet.rows
    text = with_plain_line_ends(decode(data, None).text).lstrip("\ufeff")
    return split_text(text, next((mark for mark in "\t;" if mark in text), ","))[0]


def _having(pattern: re.Pattern[str], row: Row) -> list[int]:
    headings = (cell.casefold().replace("_", " ") for cell in row.cells)
    return [j for j, heading in enumerate(headings) if pattern.fullmatch(heading)][:1]


def _is_headings(row: Row) -> bool:
    return bool(_name_columns(row) or _having(_OTHER, row))


def _name_columns(row: Row) -> list[int]:
    first, last, whole = (_having(pattern, row) for pattern in (_FIRST, _LAST, _WHOLE))
    return first + last if first and last else first + whole + last


def _may_be_a_name(cell: str) -> bool:
    return bool(cell) and not is_numeral(cell) and not re.fullmatch(r"\S+@\S+\.\S+", cell)
