"""Workbooks, and the ways in which a spreadsheet changes what was typed."""

import datetime
import io
import zipfile
from fractions import Fraction

import pytest

from fisher_core import MarketError
from fisher_core.formats import read_market
from tests.formats.samples import MARKET, ROWS, patched, saved, told, workbook


def with_cell(value, number_format=None):
    book = workbook()
    book.active["C2"] = value
    if number_format:
        book.active["C2"].number_format = number_format
    return saved(book)


def test_a_table_may_stand_anywhere_below_a_title():
    market = read_market(saved(workbook([["Party"], [], *([None, None, *row] for row in ROWS)])))
    assert (market, market.title) == (MARKET, "Party")


@pytest.mark.parametrize(
    ("value", "number_format", "expected"),
    [
        (0.7 + 0.1, "General", "0.8"),
        (1.234, "General", "1.234"),
        (0.125, "0%", "1/8"),
        (1e-7, "General", "1e-7"),
        (2 / 3, "# ?/?", "2/3"),
        (0.666666666666667, "# ??/??", "2/3"),
        (1 / 7, "General", "1/7"),
        (0.3333, "# ?/?", "0.3333"),
        (" 2/3 ", "@", "2/3"),
        ("1,5 €", "@", "3/2"),
    ],
)
def test_a_cell_gives_the_number_that_was_meant(value, number_format, expected):
    assert read_market(with_cell(value, number_format)).utilities[0][0] == Fraction(expected)


def test_a_stored_number_is_untouched_by_the_decimal_mark():
    market = read_market(saved(workbook([[1.234, "1.234"]])), decimal=",")
    assert market.utilities == ((Fraction("1.234"), 1234),)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (datetime.datetime(2024, 2, 3), "is a date. .* from a fraction"),
        ("=1+1", "formula with no saved value"),
        ("#DIV/0!", "not a number"),
        (True, "not a number"),
        (-0.5, "negative"),
    ],
)
def test_a_cell_that_is_no_number_is_refused(value, cause):
    with pytest.raises(MarketError, match=rf"Row 2, column 3 \(Ada, Tea\): .*{cause}"):
        read_market(with_cell(value))


def test_a_formula_gives_its_saved_value():
    data = patched(with_cell(77), b"<v>77</v>", b"<f>1+1</f><v>2</v>")
    assert read_market(data) == MARKET


def test_the_first_visible_sheet_with_numbers_is_read_and_the_others_are_named():
    book = workbook()
    book.create_sheet("Cover", 0).append(["Lecture notes"])
    hidden = book.create_sheet("Old", 1)
    hidden.sheet_state = "hidden"
    for row in ([1, 2], [3, 4]):
        hidden.append(row)
    book.create_sheet("Empty")
    market = read_market(saved(book))
    assert market == MARKET
    assert market.notices == ('Only the sheet "Sheet" is read, not "Cover" and "Old" (hidden).',)


def test_hidden_rows_and_merged_cells_are_reported():
    book = workbook()
    book.active.row_dimensions[2].hidden = True
    book.active.merge_cells("C3:D3")
    market = read_market(saved(book))
    assert market == MARKET
    assert "hidden rows" in told(market)
    assert "merged cells" in told(market)


@pytest.mark.parametrize("size", [b"A1:XFD1048576", b"A1:B2"])
def test_the_declared_size_is_not_trusted(size):
    assert read_market(patched(saved(workbook()), b"A1:D4", size)) == MARKET


def test_a_far_away_cell_matters_only_if_it_holds_something():
    book = workbook()
    book.active["XFD1048576"].number_format = "0.00"
    assert read_market(saved(book)) == MARKET
    book.active["XFD1048576"] = 5
    assert read_market(saved(book)) == MARKET
    assert "From row 1048576 on, all is skipped" in told(read_market(saved(book)))


def test_a_cut_off_workbook_is_called_damaged():
    with pytest.raises(MarketError, match="damaged or cut off"):
        read_market(saved(workbook())[:-100])


def test_another_kind_of_archive_is_named():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("a", "x")
    with pytest.raises(MarketError, match="no workbook"):
        read_market(out.getvalue())
