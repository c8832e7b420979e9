"""Finding the table among a file's rows: past its title, before its notes, without gaps."""

import re
from dataclasses import dataclass
from itertools import compress

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import limits
from fisher_core.formats.grid import Grid, Row
from fisher_core.formats.labels import BUDGETS, SUPPLIES, TITLE_PREFIX, Role, role
from fisher_core.formats.numerals import is_numeral
from fisher_core.market import count, listing

_MOST_ABOVE = 30
_NOTE = re.compile(r"#|(?:notes?|sources?)\s*:", re.IGNORECASE)


@dataclass(frozen=True)
class Frame:
    grid: Grid
    title: str
    notices: list[str]


def frame(rows: list[Row], *, ragged_is_wrong: bool) -> Frame:
    """Cut the table out. A workbook leaves out blanks at the end of a row; text must not."""
    title = ""
    if rows and _is_lone(rows[-1]) and rows[-1].filled[0].startswith(TITLE_PREFIX):
        title, rows = rows[-1].filled[0].removeprefix(TITLE_PREFIX).strip(), rows[:-1]
    if not rows:
        raise MarketError("The file is empty: there is no table in it.")
    start = _start(rows)
    supplies = [row for row in rows[:start] if _is_supply(row)]
    above = [row for row in rows[:start] if not _is_supply(row)]
    body, notes = _without_notes(rows[start:])
    body += supplies
    notices = _skipped(above, "above the table") + _skipped(notes, "as a note")
    if ragged_is_wrong:
        notices += _check_lengths(body)
    if above and not title:
        title = ", ".join(above[0].filled).lstrip("# ")
    return Frame(_rectangle(body), title, notices)


def _start(rows: list[Row]) -> int:
    """Where the table begins: at a row of headings wider than all above it, or after a title."""
    top = rows[:_MOST_ABOVE]
    start = widest = 0
    for k, row in enumerate(top):
        if _is_supply(row):
            continue
        if len(row.filled) > widest and _is_headings(row) and not _is_under(row, top[start]):
            start = k
            if any(role(cell) is Role.BUDGET for cell in row.filled):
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
    named = role(first) is Role.BUYER or any(role(cell) in BUDGETS for cell in rest)
    return named or not any(map(is_numeral, row.filled))


def _is_under(row: Row, headings: Row) -> bool:
    """Whether a row is wider than the headings above it just because their corner is blank."""
    spans = [[j for j, cell in enumerate(r.cells) if cell] for r in (row, headings)]
    return len(spans[1]) > 1 and spans[0][1:] == spans[1]


def _is_supply(row: Row) -> bool:
    first, *rest = row.filled
    return role(first) in SUPPLIES and bool(rest) and all(map(is_numeral, rest))


def _is_lone(row: Row) -> bool:
    filled = row.filled
    return len(filled) == 1 and not is_numeral(filled[0])


def _without_notes(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """Notes are lone texts that are marked as notes, or that follow the table after a gap."""
    end = len(rows)
    while end > 1 and _is_lone(rows[end - 1]):
        end -= 1
    spaced = end > 1 and rows[1].number > rows[0].number + 1
    body, notes = rows[:1], list[Row]()
    after_gap = False
    for k, row in enumerate(rows[1:], 1):
        after_gap |= k >= end > 1 and not spaced and row.number > rows[k - 1].number + 1
        is_note = after_gap or (_is_lone(row) and _NOTE.match(row.filled[0]))
        (notes if is_note else body).append(row)
    return body, notes


def _skipped(rows: list[Row], why: str) -> list[str]:
    shown = [f"row {row.number} ({quote(', '.join(row.filled))})" for row in rows]
    return [f"Skipped {why}: {listing(shown, others='more rows')}."] if rows else []


def _check_lengths(rows: list[Row]) -> list[str]:
    """A row of another length may have slipped sideways, so it is never padded or cut."""
    first = rows[0]
    needed = max(j for j, cell in enumerate(first.cells, 1) if cell)
    size = len(first.cells)
    for number, cells in rows[1:]:
        if len(cells) < needed or any(cells[size:]):
            advice = (
                "Give every column a cell, even a blank one, and close every quotation mark."
                if len(cells) < needed
                else "Put quotation marks around a name or number that contains the separator."
            )
            raise MarketError(
                f"Row {number} has {count(len(cells), 'cell')}, "
                f"but row {first.number} has {size:,}. {advice}"
            )
    longer = [row.number for row in rows if len(row.cells) > size]
    if 0 < len(longer) < len(rows) - 1:
        return [f"Row {longer[0]} has blank cells past the last column; they are ignored."]
    return []


def _rectangle(rows: list[Row]) -> Grid:
    width = max(len(row.cells) for row in rows)
    used = sorted({j for row in rows for j in compress(range(width), row.cells)})
    limits.check(len(rows) * len(used), limits.MAX_CELLS, "The table", "cells")
    cells = [[row[j] if j < len(row) else "" for j in used] for _, row in rows]
    return Grid(cells, [row.number for row in rows], [j + 1 for j in used])
