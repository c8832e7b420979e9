"""Excel workbooks, through openpyxl. This module is imported only when one is met."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import Any

import openpyxl

from fisher_core.formats import limits
from fisher_core.formats.grid import Row, Sheet
from fisher_core.formats.labels import FORMULA_STARTS
from fisher_core.formats.notations.archive import survey, transitional
from fisher_core.formats.notations.saving import saved
from fisher_core.formats.notations.workbook import (
    NO_VALUE,
    TOP,
    Tab,
    choose,
    reading_a_workbook,
    sheet_of,
    text_of,
)
from fisher_core.formats.numerals import Faulty

_LAST_ROW = 1_048_576
_FRACTION_FORMAT = re.compile(r"[?#0]/[?#\d]")
_HOLDS_EXACTLY = re.compile(r"[0-9]{1,14}|[0-9]+\.[0-9]+")


def xlsx_sheet(data: bytes, wanted: int | str | None) -> Sheet:
    with reading_a_workbook():
        parts, data = survey(data), transitional(data)
        with closing(_open(data, values=True)) as book:
            tabs = [
                Tab(sheet.title, sheet.sheet_state == "visible", [*islice(_rows(sheet, []), TOP)])
                for sheet in book.worksheets
            ]
            tab = choose(tabs, wanted)
            sheet = book[tab.name]
            part = parts[sheet._worksheet_path]
            tab.rows = list(_rows(sheet, tab.rounded))
            tab.hidden, tab.merged = part.hidden, part.merged
            if part.formulas:
                tab.rows = _with_unsaved_formulas(tab.rows, data, sheet)
            return sheet_of(tab, tabs, wanted is not None, "xlsx", book.properties.title or "")


def _open(data: bytes, *, values: bool) -> Any:
    stream = io.BytesIO(data)
    return openpyxl.load_workbook(stream, read_only=True, data_only=values, keep_links=False)


def _cells(sheet: Any) -> Iterator[tuple[int, Sequence[Any]]]:
    sheet.reset_dimensions()  # the declared size may be far too large, or too small
    spanned = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if number > _LAST_ROW:
            limits.check(number, limits.MAX_ROWS, "The sheet", "rows")
        if cells:
            spanned += len(cells)
            limits.check(spanned, limits.MAX_CELLS, "The sheet", "cells")
            yield number, cells


def _rows(sheet: Any, rounded: list[str]) -> Iterator[Row]:
    for number, cells in _cells(sheet):
        texts = ["" if cell.value is None else _text(cell, rounded) for cell in cells]
        if any(texts):
            yield Row(number, texts)


def _text(cell: Any, rounded: list[str]) -> str:
    as_fraction = isinstance(cell.value, float) and _FRACTION_FORMAT.search(cell.number_format)
    return text_of(cell.value, rounded, shown_as_fraction=bool(as_fraction))


def _with_unsaved_formulas(rows: list[Row], data: bytes, sheet: Any) -> list[Row]:
    """Mark the formulas that were never calculated, which would otherwise pass for blanks."""
    found = {row.number: row.cells for row in rows}
    with closing(_open(data, values=False)) as book:
        for (number, formulas), (_, values) in zip(
            _cells(book[sheet.title]), _cells(sheet), strict=True
        ):
            for j, (formula, kept) in enumerate(zip(formulas, values, strict=True)):
                if formula.data_type == "f" and kept.value is None and kept.data_type != "str":
                    text = formula.value if isinstance(formula.value, str) else "="
                    found.setdefault(number, [""] * len(values))[j] = Faulty(text, NO_VALUE)
    return [Row(number, found[number]) for number in sorted(found)]


def workbook_bytes(rows: Sequence[Sequence[str]], title: str) -> bytes:
    """The first row and column are names. A number that would not survive is stored as text."""
    book = openpyxl.Workbook()
    book.properties.title, book.properties.creator = title or None, None
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Market", "B2"
    sheet.column_dimensions["A"].width = min(max(len(row[0]) for row in rows) + 4, 40)
    for i, row in enumerate(rows, 1):
        for j, text in enumerate(row, 1):
            if i > 1 and j > 1 and _HOLDS_EXACTLY.fullmatch(text):
                sheet.cell(i, j, float(text) if "." in text else int(text))
            elif text:
                _write_text(sheet.cell(i, j), text)
    return saved(book)


def _write_text(cell: Any, text: str) -> None:
    if text.startswith("'") and text[1:].startswith(FORMULA_STARTS):
        text, cell.quotePrefix = text[1:], True  # the workbook's own form of the apostrophe
    cell.value = text
    cell.data_type, cell.number_format = "s", "@"
