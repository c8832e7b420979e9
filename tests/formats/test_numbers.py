"""Numbers as people write them."""

from fractions import Fraction

import pytest

from fisher_core import MarketError
from fisher_core.formats import AmbiguousNumber, read_market, read_number
from tests.formats.samples import told

SPELLINGS = {
    "2/3": ["2/3", " 2 / 3 ", "⅔", "2⁄3", "'2/3", "0 2/3"],
    "3/2": ["1.5", "1,5", "1 1/2", "1½", "150%", "150 %", "+1.50", "€1,50", "1,50 €", "١٫٥"],
    "1000": ["1e3", "1E+03", "1 000", "1\u202f000", "1'000", "$1,000", "1,000.00", "１０００"],
    "1234567": ["1,234,567", "1.234.567", "12,34,567", "USD 1,234,567", "1.234.567,00 zł"],
    "0.125": ["0,125", ".125", "1,25e-1", "12,5%"],
    "1.234": ["1.234"],
    "0": ["0", "-0", "$ -"],
}


@pytest.mark.parametrize(("value", "text"), [(v, t) for v in SPELLINGS for t in SPELLINGS[v]])
def test_a_number_is_read_exactly(value, text):
    assert read_number(text) == Fraction(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "missing"),
        ("-$5", "negative"),
        ("−2", "negative"),
        ("-1 1/2", "negative"),
        ("(5)", "negative"),
        ("NaN", "not a finite"),
        ("1/0", "divides by zero"),
        ("1e999999999", "1,000 digits"),
        ("9" * 1001, "1,000 digits"),
        ("1,2,3", "not a number"),
        ("1 2", "not a number"),
        ("10²", "not a number"),
        ("1_000", "not a number"),
        ("3-5", "not a number"),
        ("2/3/2024", "date"),
        ("02.03.2024", "date"),
        ("2024-02-03", "date"),
        ("Feb-03", "date"),
        ("=2/3", "formula"),
        ("1,234", "could be 1234 or 1.234"),
    ],
    ids=lambda text: text[:20],
)
def test_a_wrong_number_gives_its_cause(text, cause):
    with pytest.raises(MarketError, match=cause):
        read_number(text)


def table(separator, *cells):
    rows = [["buyer", "budget", "Tea"], ["Ada", *(f'"{cell}"' for cell in cells)]]
    return "\n".join(map(separator.join, rows))


@pytest.mark.parametrize(
    ("separator", "cell"), [(",", "1,234"), (";", "1,234"), ("\t", "1,234"), (";", "1.234")]
)
def test_a_number_that_reads_two_ways_needs_the_decimal_mark(separator, cell):
    text = table(separator, cell, "2")
    with pytest.raises(AmbiguousNumber, match="Row 2, column 2"):
        read_market(text)
    assert read_market(text, decimal=cell[1]).budgets == (Fraction("1.234"),)
    assert read_market(text, decimal=",."[cell[1] == ","]).budgets == (1234,)


@pytest.mark.parametrize(
    ("cell", "other", "value"),
    [("1,234", "2.5", "1234"), ("1,234", "2,5", "1.234"), ("1.234", "2,5", "1234")],
)
def test_another_cell_settles_the_decimal_mark(cell, other, value):
    market = read_market(table(";", cell, other))
    assert market.budgets == (Fraction(value),)
    assert f'"{cell}" is read as {value}, since "{other}"' in told(market)


def test_cells_that_disagree_settle_nothing():
    with pytest.raises(AmbiguousNumber):
        read_market("1.234;2,5;2.5\n")


def test_a_point_is_decimal_between_commas_and_reported_between_tabs():
    assert read_market(table(",", "1.234", "2")).notices == ()
    assert "with a decimal point" in told(read_market(table("\t", "1.234", "2")))


def test_a_number_against_the_chosen_mark_is_refused():
    with pytest.raises(MarketError, match="not a number with a decimal point"):
        read_market(table(";", "1,5", "2"), decimal=".")


def test_decimal_commas_do_not_pass_for_separators():
    assert read_market("1,5;2,5\n3,5;4\n").utilities == ((1.5, 2.5), (3.5, 4))
