"""Excel's old workbooks, through xlrd. This module is imported only when one is met."""

import io
from typing import Any

import xlrd

from fisher_core.errors import MarketError
from fisher_core.formats import limits
from fisher_core.formats.grid import Sheet, numbered
from fisher_core.formats.notations.workbook import (
    LOCKED,
    Tab,
    choose,
    reading_a_workbook,
    sheet_of,
    text_of,
)

_OTHER_KINDS = {
    "EncryptedPackage": LOCKED,
    "WordDocument": "The file is a Word document. Copy its table, and paste it.",
}


def xls_sheet(data: bytes, wanted: int | str | None) -> Sheet:
    for stream, message in _OTHER_KINDS.items():
        if stream.encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
            raise MarketError(message)
    with reading_a_workbook(), _open(data) as book:
        limits.check(book.nsheets, limits.MAX_WORKBOOK_PARTS, "The workbook", "sheets")
        tabs, cells = [], 0
        for k in range(book.nsheets):
            sheet = book.sheet_by_index(k)
            cells += sum(map(sheet.row_len, range(sheet.nrows)))
            limits.check(cells, limits.MAX_CELLS, "The workbook", "cells")
            tabs.append(_tab(sheet, book.datemode))
            book.unload_sheet(k)
        return sheet_of(choose(tabs, wanted), tabs, wanted is not None, "xls")


def _open(data: bytes) -> Any:
    try:
        return xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise MarketError(LOCKED) from None
        raise


def _tab(sheet: Any, datemode: int) -> Tab:
    lines = [*sheet.rowinfo_map.values(), *sheet.colinfo_map.values()]
    tab = Tab(
        name=sheet.name,
        visible=not sheet.visibility,
        hidden=any(line.hidden for line in lines),
        merged=bool(sheet.merged_cells),
    )
    tab.rows = numbered(
        [text_of(_value(cell, datemode), tab.rounded) for cell in row] for row in sheet.get_rows()
    )
    return tab


def _value(cell: Any, datemode: int) -> object:
    match cell.ctype:
        case xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, datemode)
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
    return cell.value
