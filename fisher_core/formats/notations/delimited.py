"""Tables as text: CSV, TSV, Markdown and columns set off by spaces."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from fisher_core.errors import MarketError
from fisher_core.formats import limits
from fisher_core.formats.grid import Row
from fisher_core.formats.labels import FORMULA_STARTS
from fisher_core.formats.numerals import is_numeral

SEPARATORS = {
    "\t": "tabs",
    ";": "semicolons",
    ",": "commas",
    "|": "bars",
    "  ": "spaces",
    " ": "spaces",
}
"""In order of preference, where two split a text equally well."""

_SAMPLE_CHARACTERS, _SAMPLE_ROWS, _SAMPLE_CELLS = 100_000, 40, 100
_PADDING = " \t\n\xa0\u2009\u202f\u3000\x1a"
_DECLARED = re.compile(r'"?sep=([\t;,|])"?[\t;,]*(?=\n)', re.IGNORECASE)
_RULE = re.compile(r"[\s|:+=-]*+")
_BAR = re.compile(r"(?<!\\)\|")
_EMPHASIS = re.compile(r"(\*\*|__|`)(.+)\1")
_ESCAPE = re.compile(r"\\([!-/:-@\[-`{-~])")
_PLAIN_NUMBER = re.compile(r"[+-]?[0-9]+(?:[./][0-9]+)?(?:e[+-]?[0-9]+)?")
_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]')


def with_plain_line_ends(text: str) -> str:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n")
    for line_end in "\r\x85\u2028\u2029":
        text = text.replace(line_end, "\n")
    return text


def split_text(text: str, separator: str = "") -> tuple[list[Row], str]:
    """The rows that are not empty, and the separator that was given or found."""
    limits.check(text.count("\n"), limits.MAX_ROWS, "The table", "rows")
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    elif not separator:
        sample = text.lstrip("\n")[:_SAMPLE_CHARACTERS]
        scores = {separator: _score(sample, separator) for separator in SEPARATORS}
        separator = max(scores, key=scores.__getitem__)
    _check_size(text, separator)
    rows = list(_rows(text, separator))
    for number, cells in rows:  # quoted line breaks let a row be longer than any line
        limits.check(len(cells), limits.MAX_COLUMNS, f"Row {number}", "columns")
    return rows, separator


def _score(sample: str, separator: str) -> tuple[float, int]:
    """The right separator sets the most numbers free; failing that, it splits the most rows."""
    try:
        rows = [row.cells[:_SAMPLE_CELLS] for row in islice(_rows(sample, separator), _SAMPLE_ROWS)]
    except MarketError:
        return -1, 0
    if not rows:  # nothing but separators
        return 0, 1
    split = [cells for cells in rows if len(cells) > 1]
    numbers = [sum(map(is_numeral, cells)) / sum(map(bool, cells), 1e-9) for cells in split]
    if separator.startswith(" "):
        # Spaces also stand inside names and titles, so they must make rows of one length.
        lengths = [len(cells) for cells in split]
        same = max(map(lengths.count, lengths), default=0)
        return round(sum(numbers) * same / max(len(rows), 1), 6), 0
    return round(sum(numbers), 6), len(split)


def _check_size(text: str, separator: str) -> None:
    if separator.startswith(" "):
        while separator + " " in text:  # a gap counts once, however wide it is
            text = text.replace(separator + " " * 64, separator)
            text = text.replace(separator + " ", separator)
    limits.check(text.count(separator), limits.MAX_CELLS, "The table", "cells")
    for number, line in enumerate(text.split("\n"), 1):
        limits.check(line.count(separator) + 1, limits.MAX_COLUMNS, f"Row {number}", "columns")


def _rows(text: str, separator: str) -> Iterator[Row]:
    number = 0
    try:
        for number, cells in enumerate(_records(text, separator), 1):
            stripped = [cell.strip(_PADDING) for cell in cells]
            if any(stripped):
                yield Row(number, stripped)
    except csv.Error:
        raise MarketError(
            f"Row {number + 1} has a cell longer than the limit of {csv.field_size_limit():,} "
            "characters. Is a quotation mark left open?"
        ) from None


def _records(text: str, separator: str) -> Iterable[list[str]]:
    lines = (line + "\n" for line in text.split("\n"))
    if separator == "|":
        return map(_markdown_cells, lines)
    if separator == "  ":
        return (re.split(" {2,}", line.strip()) for line in lines)
    if separator == " ":
        lines = (line.strip() for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _markdown_cells(line: str) -> list[str]:
    line = line.strip()
    if "--" in line and _RULE.fullmatch(line):
        return []
    cells = _BAR.split(line)
    if line.startswith("|"):
        cells = cells[1:] if cells[-1] else cells[1:-1]
    return [_without_markup(cell.strip()) for cell in cells]


def _without_markup(cell: str) -> str:
    limits.check(len(cell), limits.MAX_CELL_CHARACTERS, "A cell", "characters")
    if emphasis := _EMPHASIS.fullmatch(cell):
        cell = emphasis[2]
    return _ESCAPE.sub(r"\1", cell) if "\\" in cell else cell


def csv_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    """CSV that a spreadsheet opens safely: no cell runs as a formula, and UTF-8 is marked.

    >>> csv_bytes([["=1+1", "a;b", "-2"]])
    b'\\'=1+1,"a;b",-2\\n'
    """
    text = "".join(",".join(map(_csv_cell, row)) + "\n" for row in rows)
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")


def _csv_cell(cell: str) -> str:
    runs = cell.startswith(FORMULA_STARTS) or cell.lstrip().startswith(FORMULA_STARTS)
    if runs and not _PLAIN_NUMBER.fullmatch(cell):
        cell = "'" + cell
    # The csv module would leave ";" bare, where many spreadsheets would start a new cell.
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
