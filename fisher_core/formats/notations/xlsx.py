"""Excel workbooks, through openpyxl. This module is imported only when one is met."""

import datetime
import io
import math
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

import openpyxl

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import limits
from fisher_core.formats.grid import Row
from fisher_core.formats.labels import FORMULA_STARTS
from fisher_core.formats.notations.archive import Part, survey
from fisher_core.formats.numerals import DATE_CAUSE, Faulty, Stored, is_numeral
from fisher_core.market import listing

_LAST_ROW = 1_048_576
_NO_VALUE = "is a formula with no saved value; open the workbook in a spreadsheet and save it"
_FRACTION_FORMAT = re.compile(r"[?#0]/[?#\d]")
_HOLDS_EXACTLY = re.compile(r"[0-9]{1,14}|[0-9]+\.[0-9]+")


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[Row]
    title: str
    notices: list[str]


def read_sheet(data: bytes) -> Sheet:
    """The first visible sheet with numbers on it."""
    try:
        parts = survey(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return _read_sheet(data, parts)
    except MarketError:
        raise
    except Exception as error:  # zipfile, XML and openpyxl each fail in many ways of their own
        raise MarketError(
            "The workbook is damaged or cut off. Open it in a spreadsheet and save it again."
        ) from error


def _open(data: bytes, *, values: bool) -> Any:
    stream = io.BytesIO(data)
    return openpyxl.load_workbook(stream, read_only=True, data_only=values, keep_links=False)


def _read_sheet(data: bytes, parts: dict[str, Part]) -> Sheet:
    with closing(_open(data, values=True)) as book:
        tops = {sheet: list(islice(_rows(sheet, []), 40)) for sheet in book.worksheets}
        visible = [sheet for sheet in tops if sheet.sheet_state == "visible"]
        if not visible:
            raise MarketError("The workbook has no visible sheet.")
        sheet = max(visible, key=lambda sheet: _promise(tops[sheet]))
        part = parts[sheet._worksheet_path]
        rounded: list[str] = []
        rows = list(_rows(sheet, rounded))
        if part.formulas:
            rows = _with_unsaved_formulas(rows, data, sheet)
        others = [other for other, top in tops.items() if top and other is not sheet]
        notices = _sheet_notices(sheet, others, part) + rounded[:1]
        return Sheet(sheet.title, rows, book.properties.title or "", notices)


def _promise(rows: list[Row]) -> int:
    """2 for what looks like a table of numbers, 1 for a cover sheet, 0 for an empty one."""
    numeric = sum(any(map(is_numeral, row.filled)) for row in rows)
    return 2 if numeric > 1 else int(bool(rows))


def _sheet_notices(sheet: Any, others: list[Any], part: Part) -> list[str]:
    notices = []
    if others:
        names = [quote(o.title) + " (hidden)" * (o.sheet_state != "visible") for o in others]
        notices.append(f"Only the sheet {quote(sheet.title)} is read, not {listing(names)}.")
    if part.hidden:
        notices.append("The sheet has hidden rows or columns; they are read like the others.")
    if part.merged:
        notices.append("The sheet has merged cells; each value counts for its first cell only.")
    return notices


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
    value = cell.value
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Faulty(str(value).removesuffix(" 00:00:00"), DATE_CAUSE)
    if isinstance(value, bool):
        return Faulty(str(value).upper(), "is not a number")
    if isinstance(value, int):
        return Stored(value)
    if not isinstance(value, float):
        return str(value).strip()
    # A spreadsheet keeps 15 digits; what follows is noise, as in 0.30000000000000004.
    text = f"{value:.15g}"
    shown_as_fraction = bool(_FRACTION_FORMAT.search(cell.number_format))
    if math.isfinite(value) and (shown_as_fraction or len(text) > 15):
        near = Fraction(value).limit_denominator(10_000 if shown_as_fraction else 1000)
        if near != Fraction(text) and value < 1e5 and math.isclose(near, value, rel_tol=5e-15):
            if not shown_as_fraction:
                rounded.append(f"Repeating decimals are read as fractions: {text} is {near}.")
            return Stored(near)
    return Stored(text)


def _with_unsaved_formulas(rows: list[Row], data: bytes, sheet: Any) -> list[Row]:
    """Mark the formulas that were never calculated, which would otherwise pass for blanks."""
    found = {row.number: row.cells for row in rows}
    with closing(_open(data, values=False)) as book:
        for (number, formulas), (_, values) in zip(
            _cells(book[sheet.title]), _cells(sheet), strict=True
        ):
            for j, (formula, saved) in enumerate(zip(formulas, values, strict=True)):
                if formula.data_type == "f" and saved.value is None and saved.data_type != "str":
                    text = formula.value if isinstance(formula.value, str) else "="
                    found.setdefault(number, [""] * len(values))[j] = Faulty(text, _NO_VALUE)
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
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _write_text(cell: Any, text: str) -> None:
    if text.startswith("'") and text[1:].startswith(FORMULA_STARTS):
        text, cell.quotePrefix = text[1:], True  # the workbook's own form of the apostrophe
    cell.value = text
    cell.data_type, cell.number_format = "s", "@"
