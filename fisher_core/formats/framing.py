"""Finding the table among a sheet's rows: past its title, before its notes, between comments."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import compress

from fisher_core.errors import MarketError
from fisher_core.formats import limits, looks
from fisher_core.formats.grid import WORKING, Grid, Mark, Role, Row, Sheet
from fisher_core.formats.hints import meaning
from fisher_core.formats.labels import (
    BUDGETS,
    FORMULA_STARTS,
    SUPPLIES,
    TITLE_PREFIX,
    Label,
    reserved,
)
from fisher_core.formats.numerals import is_numeral
from fisher_core.market import count

_MOST_ABOVE = 30
_COMMENT = re.compile(r"(?:#+|%+|//)\s*")
_NOTE = re.compile(r"(?:notes?|sources?)\s*:", re.IGNORECASE)
_ABOVE, _BESIDE = Mark(Role.IGNORED, "above the table"), Mark(Role.IGNORED, "as a note")


@dataclass(frozen=True)
class Frame:
    """All of a sheet's rows, with marks on those that stand outside the table."""

    rows: list[Row]
    marks: dict[int, Mark]
    saved: bool
    title: str
    notices: list[str]

    def grid(self) -> Grid:
        width = max(len(row.cells) for row in self.rows)
        used = sorted({j for row in self.rows for j in compress(range(width), row.cells)})
        limits.check(len(self.rows) * len(used), limits.MAX_CELLS, "The table", "cells")
        numbers = [row.number for row in self.rows]
        return Grid(
            cells=[[row[j] if j < len(row) else "" for j in used] for _, row in self.rows],
            row_numbers=numbers,
            column_numbers=[j + 1 for j in used],
            row_marks={i: self.marks[n] for i, n in enumerate(numbers) if n in self.marks},
            column_marks={},
            saved=self.saved,
        )


def frame(sheet: Sheet) -> Frame:
    rows, title = sheet.rows, ""
    if rows and _is_lone(rows[-1]) and rows[-1].filled[0].startswith(TITLE_PREFIX):
        title, rows = rows[-1].filled[0].removeprefix(TITLE_PREFIX).strip(), rows[:-1]
    if _is_saved(rows):
        return Frame(rows, {}, True, title, [])
    rows = _with_comments_whole(rows, sheet)
    inner = [row for row in rows if row.number not in sheet.marks and not _is_comment(row)]
    if not inner:
        cause = "has only comments" if rows else "is empty"
        raise MarketError(f"The file {cause}: there is no table in it.")
    start = _start(inner)
    body = _before_notes(inner[start:])
    working = _working(body, {row.number for row in rows}, sheet.ragged)
    body = [row for row in body if row.number not in working]
    inside = {row.number for row in [*filter(_is_supply, inner[:start]), *body]}
    outside = [row for row in rows if row.number not in inside and row.number not in sheet.marks]
    marks = {row.number: _ABOVE if row.number < body[0].number else _BESIDE for row in outside}
    if not title and outside and marks[outside[0].number] is _ABOVE:
        title = _joined(outside[0], sheet).lstrip("#%/ ")
    notices = []
    if not sheet.ragged and _lacks_a_corner(body):
        rows = [Row(row.number, ["", *row.cells]) if row is body[0] else row for row in rows]
        notices.append(
            f"Row {body[0].number} is one cell short: it heads all but the first column."
        )
    return Frame(rows, marks | dict.fromkeys(working, WORKING) | sheet.marks, False, title, notices)


def _is_saved(rows: list[Row]) -> bool:
    """Whether the rows are as `write_market` leaves them, with every label in a name guarded."""
    if len(rows) < 3 or rows[0].cells[:2] != ["buyer", "budget"]:
        return False
    goods, supplies, buyers = rows[0].cells[2:], rows[-1].cells[2:], rows[1:-1]
    names = [*goods, *(row.cells[0] for row in buyers)]
    return (
        rows[-1].cells[:2] == ["supply", ""]
        and len(supplies) == len(goods)
        and all(len(row.cells) == len(rows[0].cells) and all(row.cells) for row in buyers)
        and all(map(is_numeral, [*supplies, *buyers[0].cells[1:]]))
        # A workbook keeps the guard of a name such as "=total" apart from its text.
        and not any(reserved(name) for name in names if not name.startswith(FORMULA_STARTS))
    )


def _with_comments_whole(rows: list[Row], sheet: Sheet) -> list[Row]:
    """A comment is put back together as one cell, unless it is a row of the table after all."""
    plain = [row for row in rows if not _starts_as_comment(row)]
    if len(plain) == len(rows):
        return rows
    [(width, _)] = Counter(len(row.cells) for row in plain).most_common(1) or [(0, 0)]
    first = plain[0] if plain else rows[-1]
    last_above = max((row.number for row in rows if row.number < first.number), default=0)

    def settled(row: Row) -> Row:
        if not _starts_as_comment(row) or _is_lone(row):
            return row
        head, *rest = row.cells
        bare = _COMMENT.sub("", head, count=1)
        if sheet.separator == " " and not bare:
            fits = len(rest) == width and Label.BUDGET in map(reserved, rest)
            cells = rest
        else:
            fits = sheet.ragged or len(row.cells) == width
            in_use = not bare or _is_supply(row) or not head.removesuffix(bare).endswith(" ")
            if fits and in_use and (not bare or any(map(is_numeral, rest))):
                return row
            cells = [bare, *rest]
        on_top = row.number == last_above and not _is_headings(first)
        if fits and on_top and not any(map(is_numeral, cells)):
            return Row(row.number, cells)
        return Row(row.number, [_joined(row, sheet)])

    return [settled(row) for row in rows]


def _starts_as_comment(row: Row) -> bool:
    first = next(filter(None, row.cells))
    return bool(_COMMENT.match(first)) and not is_numeral(first)


def _is_comment(row: Row) -> bool:
    return _starts_as_comment(row) and _is_lone(row)


def _joined(row: Row, sheet: Sheet) -> str:
    return (" " if sheet.separator.startswith(" ") else ", ").join(row.filled)


def _start(rows: list[Row]) -> int:
    """Where the table begins: at a row of headings wider than all above it, or after a title."""
    top = rows[:_MOST_ABOVE]
    start = widest = 0
    for k, row in enumerate(top):
        if _is_supply(row):
            continue
        if len(row.filled) > widest and _is_headings(row) and not _is_under(row, top[start]):
            start = k
            if any(reserved(cell) is Label.BUDGET for cell in row.filled):
                break
        widest = max(widest, len(row.filled))
    if start or widest < 2:
        return start
    start = next(k for k, row in enumerate(top) if not _is_lone(row))
    # Above names and one column of numbers, a lone cell is that column's heading.
    heads_a_good = start and widest == 2 and not top[start - 1].cells[0]
    return start - 1 if heads_a_good else start


def _is_headings(row: Row) -> bool:
    first, *rest = row.filled
    if not rest:
        return False
    named = meaning(first) is Label.BUYER or any(reserved(cell) in BUDGETS for cell in rest)
    return named or not any(map(is_numeral, row.filled))


def _is_under(row: Row, headings: Row) -> bool:
    """Whether a row is wider than the headings above it just because their corner is blank."""
    spans = [[j for j, cell in enumerate(r.cells) if cell] for r in (row, headings)]
    return len(spans[1]) > 1 and spans[0][1:] == spans[1]


def _is_supply(row: Row) -> bool:
    first, *rest = row.filled
    return meaning(first) in SUPPLIES and bool(rest) and all(map(is_numeral, rest))


def _is_lone(row: Row) -> bool:
    filled = row.filled
    return len(filled) == 1 and not is_numeral(filled[0])


def _before_notes(rows: list[Row]) -> list[Row]:
    """Notes are lone texts that are marked as notes, or that follow the table after a gap."""
    end = len(rows)
    while end > 1 and _is_lone(rows[end - 1]):
        end -= 1
    spaced = end > 1 and rows[1].number > rows[0].number + 1
    body = rows[:1]
    for k, row in enumerate(rows[1:], 1):
        if k >= end > 1 and not spaced and row.number > rows[k - 1].number + 1:
            break
        if not (_is_lone(row) and _NOTE.match(row.filled[0])):
            body.append(row)
    return body


def _working(body: list[Row], filled: set[int], ragged: bool) -> set[int]:
    """The rows after an empty one, if any of them does not keep to the table's columns."""
    gap = next((k for k in range(2, len(body)) if body[k].number - 1 not in filled), 0)
    if not gap or body[1].number - 1 not in filled:
        return set()
    below = [row for row in body[gap:] if not _is_supply(row)]
    used = {j for row in body[:gap] for j, cell in enumerate(row.cells) if cell}
    width, named = len(body[gap - 1].cells), not is_numeral(body[gap - 1].filled[0])

    def fits(row: Row) -> bool:
        numbers = {j for j, cell in enumerate(row.cells) if is_numeral(cell)}
        wordy = not numbers and len(looks.given(row.cells)) > 2 and row.cells != body[0].cells
        unnamed = named and len(numbers) == len(row.filled)
        return numbers <= used and not (wordy or unnamed) and (ragged or len(row.cells) >= width)

    return set() if all(map(fits, below)) else {row.number for row in below}


def _lacks_a_corner(body: list[Row]) -> bool:
    """Whether the headings leave out the cell above the names, as R and pandas print them."""
    headings = body[0].cells
    below = [row.cells for row in body[1:] if not is_axis_name(row.filled)]
    if not below or any(len(cells) != len(headings) + 1 for cells in below):
        return False
    if not headings[0] or not any(cells[-1] for cells in below):
        return False
    if not looks.mostly_words(headings) and not looks.counts(headings):
        return False
    first, second = ([cells[j] for cells in below] for j in (0, 1))
    if meaning(headings[0]) is Label.BUYER and not looks.mostly_words(second):
        return False
    return looks.mostly_words(first) or (looks.counts(first) and first[0] in {"0", "1"})


def is_axis_name(filled: list[str]) -> bool:
    """Whether a row holds just a word such as "buyer", which pandas puts under the headings."""
    return len(filled) == 1 and meaning(filled[0]) in {Label.BUYER, Label.INDEX}


def check_lengths(rows: list[Row], separator: str) -> list[str]:
    """A row of another length may have slipped sideways, so it is never padded or cut."""
    first = rows[0]
    needed = max(j for j, cell in enumerate(first.cells, 1) if cell)
    size = len(first.cells)
    for row in rows[1:]:
        if len(row.cells) < needed or any(row.cells[size:]):
            raise MarketError(
                f"Row {row.number} has {count(len(row.cells), 'cell')}, "
                f"but row {first.number} has {size:,}. {_advice(row, size, separator)}"
            )
    longer = [row.number for row in rows if len(row.cells) > size]
    if 0 < len(longer) < len(rows) - 1:
        return [f"Row {longer[0]} has blank cells past the last column; they are ignored."]
    return []


def _advice(row: Row, size: int, separator: str) -> str:
    if len(row.cells) < size:
        if separator and any("\n" in cell or separator * 2 in cell for cell in row.cells):
            return "A quotation mark in it is left open."
        return "Give every column a cell, even a blank one."
    words = [cell for cell in row.filled if not is_numeral(cell)]
    if separator in {",", ";", " "} and len(words) > 1:
        return "If the separator stands inside a name, put quotation marks around the name."
    if separator == ",":
        return "Is a heading missing, or does a number have a comma in it?"
    return "Each row needs one cell for each column."
