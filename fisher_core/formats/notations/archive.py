"""A look inside a workbook's zip archive, to bound the work before a library parses it."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass

from fisher_core.errors import MarketError
from fisher_core.formats import limits

_CHUNK = 1 << 16
_HIDDEN = re.compile(rb"""hidden=["'](?:1|true)""")
_TAGS_PER_CELL = 6
"""As many as a formula or inline text takes, opening and closing."""
_WHOLE = "The workbook"
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument)/")


@dataclass
class Part:
    """What one XML file in the archive holds."""

    tags: int = 0
    cells: int = 0
    rows: int = 0
    formulas: bool = False
    hidden: bool = False
    merged: bool = False


def opened(data: bytes) -> zipfile.ZipFile:
    """The archive, if it unpacks within the limits."""
    limits.check(data.count(b"PK\x01\x02"), limits.MAX_WORKBOOK_PARTS, _WHOLE, "parts")
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.infolist()
    size = sum(member.file_size for member in members)
    limits.check_size(size, limits.MAX_UNPACKED_BYTES, "Unpacked, the workbook")
    if any(m.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED} for m in members):
        raise zipfile.BadZipFile
    return archive


def kind_of(data: bytes) -> str:
    with opened(data) as archive:
        names = set(archive.namelist())
    if "xl/workbook.xml" in names:
        return "xlsx"
    if {"content.xml", "mimetype"} <= names:
        return "ods"
    raise MarketError("The file is an archive, but no workbook. Save the table as xlsx or CSV.")


def transitional(data: bytes) -> bytes:
    """Strict xlsx differs from the usual kind in its namespaces, which openpyxl does not know."""
    with opened(data) as archive, zipfile.ZipFile(out := io.BytesIO(), "w") as usual:
        if not _STRICT.search(archive.read("xl/workbook.xml")):
            return data
        for name in archive.namelist():
            namespace = rb"http://schemas.openxmlformats.org/\1/2006/"
            usual.writestr(name, _STRICT.sub(namespace, archive.read(name)))
    return out.getvalue()


def survey(data: bytes) -> dict[str, Part]:
    """The parts of an xlsx workbook."""
    with opened(data) as archive:
        members = archive.infolist()
        parts = {m.filename: _survey_part(archive, m) for m in members if not _is_media(m.filename)}
    limits.check(sum(part.cells for part in parts.values()), limits.MAX_CELLS, _WHOLE, "cells")
    return parts


def _is_media(name: str) -> bool:
    return name.lower().endswith((".png", ".jpg", ".jpeg", ".gif", ".emf", ".bin", "calcchain.xml"))


def _survey_part(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Part:
    name = member.filename.lower()
    is_sheet = "worksheets/" in name and not name.endswith(".rels")
    holds_text = "sharedstrings" in name or "pivotcache" in name
    part, in_row = Part(), 0
    for chunk in _chunks(archive, member):
        tags = chunk.count(b"<")
        part.tags += tags
        if is_sheet:
            _tally(part, chunk)
            in_row = 0 if b"row>" in chunk or b"<row" in chunk else in_row + tags
            limits.check(in_row // _TAGS_PER_CELL, limits.MAX_COLUMNS, "A row", "columns")
        cells = limits.MAX_CELLS if holds_text else part.cells + part.rows
        spare = part.tags - _TAGS_PER_CELL * cells
        limits.check(spare, limits.MAX_SUPPORT_TAGS, _WHOLE, "XML tags for other things than cells")
    return part


def _tally(part: Part, chunk: bytes) -> None:
    chunk = chunk.replace(b"<x:", b"<")  # the prefix that Microsoft's own library writes
    part.cells += chunk.count(b"<c ") + chunk.count(b"<c>") + chunk.count(b"<c/")
    part.rows += chunk.count(b"<row")
    limits.check(part.cells, limits.MAX_CELLS, _WHOLE, "cells")
    limits.check(part.rows, limits.MAX_ROWS, "A sheet", "rows")
    part.formulas |= b"f>" in chunk
    part.merged |= b"mergeCell " in chunk
    part.hidden |= b"hidden=" in chunk and bool(_HIDDEN.search(chunk))


def _chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """The member in pieces that end between tags, where that is possible."""
    rest = b""
    with archive.open(member) as stream:
        while block := stream.read(_CHUNK):
            cut = block.rfind(b">") + 1 or len(block)
            yield rest + block[:cut]
            rest = block[cut:]
    yield rest
