"""OpenDocument workbooks, through calamine. This module is imported only when one is met."""

import io
import zipfile
from xml.parsers import expat

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from fisher_core.errors import MarketError
from fisher_core.formats import limits
from fisher_core.formats.grid import Sheet, numbered
from fisher_core.formats.notations.archive import opened
from fisher_core.formats.notations.workbook import (
    LOCKED,
    NO_VALUE,
    Tab,
    choose,
    reading_a_workbook,
    sheet_of,
    text_of,
)
from fisher_core.formats.numerals import Faulty

_CELLS = {"table:table-cell", "table:covered-table-cell"}
_LAST_ROW = 1 << 24
_ERROR = Faulty("#ERROR", "is a formula that failed")


def ods_sheet(data: bytes, wanted: int | str | None) -> Sheet:
    with reading_a_workbook():
        with opened(data) as archive:
            _check_kind(archive)
            survey = _Survey()
            survey.read(archive)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            tabs = survey.tabs
            for k, (tab, about) in enumerate(zip(tabs, book.sheets_metadata, strict=True)):
                tab.visible = about.visible == SheetVisibleEnum.Visible
                values = book.get_sheet_by_index(k).to_python(skip_empty_area=False)
                cells = [[text_of(value, tab.rounded) for value in row] for row in values]
                for (i, j), cell in survey.faults[k].items():
                    cells += [[] for _ in range(len(cells), i + 1)]
                    cells[i] += [""] * (j + 1 - len(cells[i]))
                    cells[i][j] = cell
                tab.rows = numbered(cells)
        return sheet_of(choose(tabs, wanted), tabs, wanted is not None, "ods")


def _check_kind(archive: zipfile.ZipFile) -> None:
    if b"spreadsheet" not in archive.read("mimetype"):
        raise MarketError("The file is an OpenDocument file, but no workbook. Paste its table.")
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise MarketError(LOCKED)


class _Survey:
    """A pass over the XML before calamine's, since one tag can stand for a million cells.

    It also notes what calamine leaves out: hidden lines, merged cells and failed formulas.
    """

    def __init__(self) -> None:
        self.tabs: list[Tab] = []
        self.faults: list[dict[tuple[int, int], str]] = []
        self._row = self._next_row = self._column = self._width = 0
        self._cells_before = self._cells = self._characters = self._copies = self._depth = 0

    def read(self, archive: zipfile.ZipFile) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = lambda text: self._count_text(len(text))
        parser.StartDoctypeDeclHandler = _refuse_entities
        with archive.open("content.xml") as stream:
            parser.ParseFile(stream)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._depth += 1
            if self._depth > 1:
                raise MarketError("The workbook has a table inside a cell. Save it as xlsx or CSV.")
            self.tabs.append(Tab(attributes["table:name"]))
            self.faults.append({})
            limits.check(len(self.tabs), limits.MAX_WORKBOOK_PARTS, "The workbook", "sheets")
            self._next_row, self._width, self._cells_before = 0, 0, self._cells
        elif tag == "table:table-row":
            self._row, self._column = self._next_row, 0
            self._next_row += _repeats(attributes, "table:number-rows-repeated")
            if self._next_row > _LAST_ROW:
                limits.check(self._next_row, limits.MAX_ROWS, "A sheet", "rows")
        elif tag in _CELLS:
            self._cell(attributes)
        elif tag == "text:s":
            self._count_text(_repeats(attributes, "text:c"))
        if attributes.get("table:visibility", "visible") != "visible":
            self.tabs[-1].hidden = True

    def _end(self, tag: str) -> None:
        self._depth -= tag == "table:table"
        if tag in _CELLS:
            self._copies = 1

    def _cell(self, attributes: dict[str, str]) -> None:
        first = self._column
        self._column += _repeats(attributes, "table:number-columns-repeated")
        limits.check(self._column, limits.MAX_COLUMNS, "A row", "columns")
        self._copies = (self._column - first) * (self._next_row - self._row)
        self.tabs[-1].merged |= "table:number-columns-spanned" in attributes
        has_value = any(key.startswith("office:") for key in attributes)
        if not has_value and "table:formula" not in attributes:
            return
        self._width = max(self._width, self._column)
        self._cells = self._cells_before + self._width * self._next_row
        limits.check(self._next_row, limits.MAX_ROWS, "A sheet", "rows")
        limits.check(self._cells, limits.MAX_CELLS, "The workbook", "cells")
        self._count_text(sum(map(len, attributes.values())) if self._copies > 1 else 0)
        if attributes.get("calcext:value-type") == "error":
            self.faults[-1][self._row, first] = _ERROR
        elif not has_value:
            formula = "=" + attributes["table:formula"].partition("=")[2]
            self.faults[-1][self._row, first] = Faulty(formula, NO_VALUE)

    def _count_text(self, length: int) -> None:
        self._characters += length * max(self._copies, 1)
        limits.check_size(self._characters, limits.MAX_UNPACKED_BYTES, "Unpacked, the workbook")


def _repeats(attributes: dict[str, str], name: str) -> int:
    if (number := int(attributes.get(name, "1"))) < 0:
        raise ValueError(name)
    return number


def _refuse_entities(*_: object) -> None:
    raise ValueError("a document type may define entities")
