"""Input past a limit is refused, and input within the limits is not."""

import io

import pytest

from fisher_core import MarketError
from fisher_core.formats import MAX_FILE_BYTES, read, read_market
from tests.formats.samples import patched, saved, workbook

TEXTS = {
    "20 MB": lambda: "1" * (MAX_FILE_BYTES + 1),
    "100,000 rows": lambda: "1\n" * 100_002,
    "16,384 columns": lambda: "1," * 20_000,
    "2,000,000 cells": lambda: ("1," * 999 + "1\n") * 2001,
    "131,072 characters": lambda: 'a,b\n1,"' + "x" * 200_000,
    "8 levels of nesting": lambda: "[" * 100_000,
    "2,000,000 values": lambda: "[[" + "1," * 2_000_001,
    "200,000 keys": lambda: "{" + '"a":1,' * 200_001,
    "cell has more than 131,072": lambda: "|a|b|\n|1|2|\n|1|" + "x" * 200_000,
    "matrix is larger than 2 MB": lambda: "u = [" + "1 2;" * 600_000 + "]",
    "LaTeX is larger than 2 MB": lambda: r"\begin{matrix}" + "1&" * 1_100_000,
    "100,000 lists": lambda: "[" + "[]," * 100_001,
}


@pytest.mark.parametrize("limit", TEXTS)
def test_text_past_a_limit_is_refused(limit):
    with pytest.raises(MarketError, match=limit):
        read(TEXTS[limit]())


SHEET_ENDS = {
    "100 MB": lambda: b" " * 100_000_000,
    "100,000 rows": lambda: b"<row/>" * 100_001,
    "16,384 columns": lambda: b"<row>" + b"<c/>" * 200_000 + b"</row>",
    "2,000,000 cells": lambda: (b"<row>" + b"<c/>" * 1000 + b"</row>") * 2001,
    "100,000 XML tags": lambda: (b"<row>" + b"<a/>" * 1000 + b"</row>") * 200,
    "sheet has more than 2,000,000 cells": lambda: b'<row><c r="XFD9"/></row>' * 200,
    "sheet has more than 100,000 rows": lambda: b'<row r="99999999999"/>',
}


@pytest.mark.parametrize("limit", SHEET_ENDS)
def test_a_workbook_past_a_limit_is_refused(limit):
    data = patched(saved(workbook()), b"</sheetData>", SHEET_ENDS[limit]() + b"</sheetData>")
    with pytest.raises(MarketError, match=limit):
        read(data)


def test_a_workbook_with_endless_styles_is_refused():
    styles = b"<font/>" * 200_000 + b"</fonts>"
    with pytest.raises(MarketError, match="100,000 XML tags"):
        read(patched(saved(workbook()), b"</fonts>", styles, "xl/styles.xml"))


def test_xml_entities_are_not_expanded():
    entities = b'<!DOCTYPE worksheet [<!ENTITY a "aaaa">]><worksheet'
    with pytest.raises(MarketError, match="damaged"):
        read(patched(saved(workbook()), b"<worksheet", entities))


def test_an_open_file_is_read_no_further_than_the_limit():
    file = io.BytesIO(bytes(MAX_FILE_BYTES + 1000))
    with pytest.raises(MarketError, match="20 MB"):
        read_market(file)
    assert file.tell() == MAX_FILE_BYTES + 1


def test_5000_buyers_and_200_goods_are_within_the_limits():
    market = read_market((",".join(map(str, range(200, 0, -1))) + "\n") * 5000)
    assert (len(market.buyers), market.utilities[-1]) == (5000, tuple(range(200, 0, -1)))
