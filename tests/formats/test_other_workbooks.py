"""OpenDocument workbooks, and Excel's old ones."""

import io
import zipfile
from fractions import Fraction

import pytest

from fisher_core import MarketError
from fisher_core.formats import read, read_market
from tests.formats.samples import MARKET, ROWS, told
from tests.markets import DATA

SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)
EMPTY = '<table:table-cell table:number-columns-repeated="16000"/>'
ONE = 'office:value-type="float" office:value="1"'


def cell(value):
    if value is None or str(value).startswith("<"):
        return value or "<table:table-cell/>"
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"


def row(cells, attributes=""):
    return f"<table:table-row {attributes}>{cells}</table:table-row>"


def ods(rows=ROWS, more="", kind="spreadsheet", manifest="<manifest/>", prolog=""):
    """Padded with empty cells to the edges of the sheet, as LibreOffice does it."""
    lines = "".join(row("".join(map(cell, cells)) + EMPTY) for cells in rows)
    lines += more + row(EMPTY, 'table:number-rows-repeated="1048000"')
    table = f'<table:table table:name="Party">{lines}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", f"application/vnd.oasis.opendocument.{kind}")
        archive.writestr("META-INF/manifest.xml", manifest)
        content = f"<office:document-content {SPACES}>{body}</office:document-content>"
        archive.writestr("content.xml", prolog + content)
    return out.getvalue()


def with_cell(value):
    return ods([ROWS[0], ["Ada", 10, value, 4], *ROWS[2:]])


def test_an_ods_workbook_is_read():
    reading = read(ods())
    assert (reading.market, reading.market.notices) == (MARKET, ())
    assert 'the sheet "Party" of an ods workbook' in reading.how


def test_an_ods_number_is_the_one_that_was_meant():
    assert read_market(with_cell(2 / 3)).utilities[0][0] == Fraction(2, 3)


def test_repeated_cells_count_and_hidden_rows_are_reported():
    ones = f'<table:table-cell table:number-columns-repeated="3" {ONE}/>'
    market = read_market(ods(more=row(cell("Cleo") + ones, 'table:visibility="collapse"')))
    assert market.utilities[2] == (1, 1)
    assert "hidden rows" in told(market)


@pytest.mark.parametrize(
    ("attributes", "cause"),
    [
        ('office:value-type="date" office:date-value="2024-02-03"', "is a date"),
        ('table:formula="of:=1+1"', "no saved value"),
        ('office:value-type="string" office:string-value="" calcext:value-type="error"', "failed"),
    ],
)
def test_an_ods_cell_that_is_no_number_is_refused(attributes, cause):
    with pytest.raises(MarketError, match=rf"Row 2, column 3 \(Ada, Tea\): .*{cause}"):
        read_market(with_cell(f"<table:table-cell {attributes}/>"))


def repeated(rows, columns):
    ones = f'<table:table-cell table:number-columns-repeated="{columns}" {ONE}/>'
    return ods(more=row(ones, f'table:number-rows-repeated="{rows}"'))


REFUSED = {
    "100,000 rows": repeated(100_001, 1),
    "16,384 columns": repeated(1, 20_000),
    "2,000,000 cells": repeated(3000, 1000),
    "100 MB": ods([['x<text:s text:c="200000000"/>']]),
    "no workbook": ods(kind="text"),
    "password": ods(manifest="<manifest:encryption-data/>"),
    "damaged": ods(prolog='<!DOCTYPE a [<!ENTITY a "aaaa">]>'),
    "cut off": (DATA / "workbooks" / "survey.xls").read_bytes()[:1500],
    "has a password": b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_workbook_that_cannot_be_read_says_why(cause):
    with pytest.raises(MarketError, match=cause):
        read_market(REFUSED[cause])


def test_an_xls_workbook_is_read_by_the_same_rules():
    market = read_market(DATA / "workbooks" / "survey.xls")
    assert market == MARKET
    for notice in ('not "Cover"', "hidden rows", '("Timestamp"): times'):
        assert notice in told(market)


def test_an_xls_formula_that_failed_is_refused():
    with pytest.raises(MarketError, match=r"Row 2, column 3 \(Ada, Tea\): .*#DIV/0!"):
        read_market(DATA / "workbooks" / "failed-formula.xls")
