"""The small market that the format tests spell in many ways."""

import io
import zipfile

import openpyxl

from fisher_core import Market

MARKET = Market([10, 12], [[2, 4], [1, 0]], [3, 1], ["Ada", "Ben"], ["Tea", "Jam"])
CSV = "buyer,budget,Tea,Jam\nAda,10,2,4\nBen,12,1,0\nsupply,,3,1\n"
ROWS = [
    ["buyer", "budget", "Tea", "Jam"],
    ["Ada", 10, 2, 4],
    ["Ben", 12, 1, 0],
    ["supply", None, 3, 1],
]


def told(market):
    return " ".join(market.notices)


def workbook(rows=ROWS):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def patched(data, old, new, part="xl/worksheets/sheet1.xml"):
    """A workbook with a piece of its XML replaced."""
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        assert old in source.read(part)
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, content.replace(old, new, 1) if name == part else content)
    return out.getvalue()
