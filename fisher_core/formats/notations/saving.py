"""Saves a workbook without the temporary files of openpyxl's own way, so also on a full disk."""

import io
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter


def saved(book: Workbook) -> bytes:
    """For a workbook of cells, with no charts or pictures."""
    out = io.BytesIO()
    with ZipFile(out, "w", ZIP_DEFLATED) as archive:

        class InMemory(ExcelWriter):
            def write_worksheet(self, ws: Any) -> None:
                writer = WorksheetWriter(ws, io.BytesIO())
                writer.write()
                ws._drawing, ws._rels = SpreadsheetDrawing(), vars(writer)["_rels"]
                archive.writestr(ws.path[1:], writer.read())
                self.manifest.append(ws)

        InMemory(book, archive).write_data()
    return out.getvalue()
